package rc11

type layer int

// graph has a node for each event in each layer. Searches follow its arrows
// backwards, as relations are stored, which leaves the cycles the same.
type graph struct {
	events int
	into   [layers][]arrows
}

// arrows are all those that come from one layer by one relation.
type arrows struct {
	from layer
	by   relation
}

type node struct {
	layer layer
	event int
}

// prefix returns, for each layer, the set of the first count events.
func (g *graph) prefix(count int) (nodes [layers]set) {
	for l := range nodes {
		nodes[l] = newSet(g.events)
		for i := range count {
			nodes[l].add(i)
		}
	}
	return nodes
}

// hasCycle reports whether the first count events have a cycle among them.
func (g *graph) hasCycle(count int) bool {
	unvisited, onPath := g.prefix(count), g.prefix(0)
	var visit func(node) bool
	visit = func(n node) bool {
		onPath[n.layer].add(n.event)
		for _, a := range g.into[n.layer] {
			if onPath[a.from].meets(a.by[n.event]) {
				return true
			}
			for i := range unvisited[a.from].drain(a.by[n.event]) {
				if visit(node{a.from, i}) {
					return true
				}
			}
		}
		onPath[n.layer].remove(n.event)
		return false
	}
	for i := range unvisited[scEvent].drain(unvisited[scEvent]) {
		if visit(node{scEvent, i}) {
			return true
		}
	}
	return false
}

// shortestCycle returns a shortest cycle that starts at event last, in any layer,
// and has no later event.
func (g *graph) shortestCycle(last int) (shortest []node) {
	for l := range layers {
		if cycle := g.cycleFrom(node{l, last}); cycle != nil && (shortest == nil || len(cycle) < len(shortest)) {
			shortest = cycle
		}
	}
	return shortest
}

func (g *graph) cycleFrom(start node) []node {
	unvisited := g.prefix(start.event + 1)
	leadsTo := map[node]node{}
	for queue := []node{start}; len(queue) > 0; queue = queue[1:] {
		n := queue[0]
		for _, a := range g.into[n.layer] {
			for i := range unvisited[a.from].drain(a.by[n.event]) {
				found := node{a.from, i}
				if found == start {
					cycle := []node{start}
					for ; n != start; n = leadsTo[n] {
						cycle = append(cycle, n)
					}
					return cycle
				}
				leadsTo[found] = n
				queue = append(queue, found)
			}
		}
	}
	return nil
}
