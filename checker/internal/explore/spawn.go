package explore

// SpawnOf returns the event that starts a thread, or None.
func (g *Graph) SpawnOf(thread int) ID { return g.threads[thread].spawn }
