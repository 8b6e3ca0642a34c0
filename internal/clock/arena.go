package clock

// Arena is storage for the views of a short execution, which all die together.
// Checking many such executions would otherwise spend a quarter of its time on
// the garbage collector.
type Arena struct {
	leaves [256]node
	used   int
}

// Empty returns a view with no events. Those made from it take storage from a,
// while that lasts. A nil Arena has none.
func (a *Arena) Empty() View { return View{arena: a} }

// Reset frees the storage. No view that was made from a may be used again.
func (a *Arena) Reset() {
	if a != nil {
		a.used = 0
	}
}

// leaf returns a leaf whose times the caller must set.
func (a *Arena) leaf() *node {
	if a == nil || a.used == len(a.leaves) {
		return new(node)
	}
	a.used++
	return &a.leaves[a.used-1]
}
