package explore

import (
	"slices"

	"github.com/fenced-go/fenced/internal/event"
)

// readFrom makes r read a write. It returns what r's thread must write next, if
// r is the first half of an update.
func (g *Graph) readFrom(r *Event, from ID) (written int64, updates bool) {
	a := &r.Action
	r.From, r.Value, r.Order = from, a.Initial, a.Order
	if from != None {
		r.Value = g.events[from].Value
	}
	if a.Kind == Update {
		if written, updates = a.apply(r.Value); !updates {
			r.Order = a.FailureOrder
		}
	}
	if from != None {
		w := &g.events[from]
		if !g.causes(w, r) {
			r.porf = g.including(r.porf, w.porf, w)
		}
		if r.Order.Acquires() {
			r.hb = g.union(r.hb, w.carried)
		}
	}
	return written, updates
}

// release works out what a write carries. An update continues the release
// sequences of the write that it reads.
func (g *Graph) release(w *Event, source ID) {
	if source != None {
		w.carried = g.events[source].carried
	}
	switch {
	case w.Order.Releases():
		w.carried = g.including(w.carried, w.hb, w)
	case w.releaseFence != None && w.Order != event.Plain:
		fence := &g.events[w.releaseFence]
		w.carried = g.including(w.carried, fence.hb, fence)
	}
}

// order gives an event that touches no memory its place.
func (g *Graph) order(id ID) {
	switch e := &g.events[id]; e.Kind {
	case Fence:
		if e.Order.Acquires() {
			g.acquireFence(e)
		}
		if e.Order.Releases() {
			e.releaseFence = id
		}
	case Spawn:
		e.Action.Thread = g.child(e)
		g.threads[e.Action.Thread].spawn = id
	case Join:
		end := &g.events[g.last(e.Action.Thread)]
		e.hb, e.porf = g.including(e.hb, end.hb, end), g.including(e.porf, end.porf, end)
	}
}

func (g *Graph) acquireFence(fence *Event) {
	for _, id := range slices.Backward(g.threads[fence.Thread].events[:fence.Index]) {
		e := &g.events[id]
		if e.Kind == Fence && e.Order.Acquires() {
			return
		}
		if e.Kind == Read && e.Order != event.Plain && e.From != None {
			fence.hb = g.union(fence.hb, g.events[e.From].carried)
		}
	}
}

// oldest returns how many writes of e's location coherence puts behind it: e may
// read the last of those or a later one, and may be written after it. Only what
// happens before e's own step counts, so e must not have read yet.
func (g *Graph) oldest(e *Event) int {
	l := &g.locations[e.Action.Location]
	oldest := 0
	for i := len(l.writes); i > 0; i-- {
		w := &g.events[l.writes[i-1]]
		if w.rank = int32(i); g.happensBefore(w, e) {
			oldest = i
			break
		}
	}
	if oldest == len(l.writes) {
		return oldest
	}
	floor := oldest
	for _, id := range l.reads {
		r := &g.events[id]
		if r.From == None || !g.happensBefore(r, e) {
			continue
		}
		// A rank that was not set above is stale, and names another write.
		if rank := int(g.events[r.From].rank); rank > floor && rank <= len(l.writes) && l.writes[rank-1] == r.From {
			oldest = max(oldest, rank)
		}
	}
	return oldest
}

// writeAt returns the write that has n−1 before it, or None for the initial value.
func (l *location) writeAt(n int) ID {
	if n == 0 {
		return None
	}
	return l.writes[n-1]
}

// splitsUpdate reports whether a write placed after n others would come between
// an update and the write that it reads.
func (g *Graph) splitsUpdate(l *location, n int) bool {
	return n < len(l.writes) && g.events[l.writes[n]].Continues
}

// Racy reports whether two accesses to a location race: one is a write, one is
// plain, and neither happens before the other.
func (g *Graph) Racy() bool {
	for i := range g.locations {
		l := &g.locations[i]
		plain := func(id ID) bool { return g.events[id].Order == event.Plain }
		if !slices.ContainsFunc(l.writes, plain) && !slices.ContainsFunc(l.reads, plain) {
			continue
		}
		for n, write := range l.writes {
			if g.racesWith(write, l.writes[:n]) || g.racesWith(write, l.reads) {
				return true
			}
		}
	}
	return false
}

func (g *Graph) racesWith(write ID, others []ID) bool {
	w := &g.events[write]
	for _, id := range others {
		e := &g.events[id]
		if (w.Order == event.Plain || e.Order == event.Plain) && !g.happensBefore(e, w) && !g.happensBefore(w, e) {
			return true
		}
	}
	return false
}
