// Package clock provides immutable vector clocks that share structure, so that
// copying one is free and joining two costs only as much as they differ. Views
// that share structure belong to one goroutine, since a join leaves notes in it.
package clock

// Epoch names an event: its thread, numbered from 0, and its time, from 1. The
// zero Epoch comes before everything.
type Epoch struct{ Thread, Time int64 }

// View is a set of events that is closed under happens-before. The zero View is
// empty.
type View struct {
	others tree
	// top, unless zero, is an event that all the others happen before. Keeping it
	// out of the tree lets a thread step, and a join be skipped, without work.
	top Epoch
	// since is when top's thread last added to others. A view that has that event
	// has all of them, which saves a join however far the two trees have drifted.
	since int64
	arena *Arena
}

// Advance turns the view of a thread's last event into that of its next.
func (v *View) Advance(next Epoch) { v.top = next }

// Top returns the event whose view v is, or zero if v is a union.
func (v View) Top() Epoch { return v.top }

// Has reports whether e is in v.
func (v View) Has(e Epoch) bool {
	return e.Thread == v.top.Thread && e.Time <= v.top.Time || e.Time <= v.others.get(e.Thread)
}

// Covers reports whether all of w is in v.
func (v View) Covers(w View) bool {
	if w.top.Time != 0 {
		return v.Has(w.top)
	}
	return w.others.root == nil || w.others.within(v.flat())
}

// Acquire returns the view of v's event, once all of w happens before it. No
// other view may hold that event yet.
func (v View) Acquire(w View) View {
	if w != (View{}) && (w.top.Time == 0 || !v.Has(w.top)) {
		v.others, v.since = joinViews(v, w, Epoch{}), v.top.Time
	}
	return v
}

// Union returns the events that are in v or w.
func Union(v, w View) View {
	switch {
	case v == View{}, v.top.Time != 0 && w.Has(v.top):
		return w
	case w == View{}, w.top.Time != 0 && v.Has(w.top):
		return v
	}
	return View{others: joinViews(v, w, v.top), arena: v.arena}
}

// joinViews returns the events of w, those of v but for its top, and one more.
func joinViews(v, w View, more Epoch) tree {
	a, b := v.others, w.others
	if a.height > 0 || b.height > 0 || !a.spans(w.top.Thread) || !a.spans(more.Thread) {
		return joinOthers(v, w).raise(w.top).raise(more)
	}
	var times [fanout]int64
	times[w.top.Thread] = w.top.Time
	times[more.Thread] = max(times[more.Thread], more.Time)
	for _, leaf := range [...]*node{a.root, b.root} {
		if leaf == nil {
			continue
		}
		for i, time := range &leaf.times {
			times[i] = max(times[i], time)
		}
	}
	if a.root != nil && a.root.times == times {
		return a
	}
	leaf := v.arena.leaf()
	leaf.times = times
	return tree{root: leaf}
}

// joinOthers returns the events of v and w, but for their tops.
func joinOthers(v, w View) tree {
	switch {
	case w.hasOthersOf(v):
		return w.others
	case v.hasOthersOf(w):
		return v.others
	}
	return v.others.join(w.others)
}

func (v View) hasOthersOf(w View) bool { return w.since != 0 && v.Has(Epoch{w.top.Thread, w.since}) }

func (v View) flat() tree { return v.others.raise(v.top) }
