package rc11

import "github.com/fenced-go/fenced/internal/event"

// execution is the graph of a trace, built one event at a time. Both po and hb
// agree with trace order, so an event's row is final once the event is added.
type execution struct {
	events []event.Event
	po, hb relation
	// released is what an acquire gets from reading each write.
	released relation

	threads   map[int64]*thread
	edges     map[int64]set // what an acquire of each edge gets
	locations map[address]*location
	accesses  []access // by event; zero if the event has no location
}

type thread struct {
	past       set
	seen       set // what happens before its next event
	releasable set // what its last release fence lends to later writes
	acquirable set // what its next acquire fence gets from earlier reads
}

func newExecution(events []event.Event) *execution {
	n := len(events)
	return &execution{
		events: events,
		po:     newRelation(n), hb: newRelation(n), released: newRelation(n),
		threads: map[int64]*thread{}, edges: map[int64]set{}, locations: map[address]*location{},
		accesses: make([]access, n),
	}
}

// add adds event i, and checks the two axioms that concern a single location.
func (x *execution) add(i int) *Fault {
	e := &x.events[i]
	if e.Kind == event.Reset {
		delete(x.locations, address{e.ID, e.Index})
		return nil
	}
	if !e.Kind.Reads() && !e.Kind.Writes() {
		x.order(i)
		return nil
	}
	if fault := x.place(i); fault != nil {
		return fault
	}
	x.order(i)
	return x.checkCoherence(i)
}

// order fills in the rows of event i.
func (x *execution) order(i int) {
	e := &x.events[i]
	t := x.thread(e.Thread)
	x.acquire(i, t)
	copy(x.po[i], t.past)
	copy(x.hb[i], t.seen)
	t.past.add(i)
	t.seen.add(i)
	x.release(i, t)
}

func (x *execution) acquire(i int, t *thread) {
	switch e := &x.events[i]; {
	case e.Kind == event.EdgeAcquire:
		t.seen.addAll(x.edges[e.ID])
	case e.Kind == event.Fence && e.Order.Acquires():
		t.seen.addAll(t.acquirable)
	case e.Kind.Reads() && e.Order.Acquires():
		t.seen.addAll(x.releasedTo(i))
	case e.Kind.Reads() && e.Order != event.Plain:
		t.acquirable.addAll(x.releasedTo(i))
	}
}

func (x *execution) release(i int, t *thread) {
	switch e := &x.events[i]; {
	case e.Kind == event.EdgeRelease:
		if x.edges[e.ID] == nil {
			x.edges[e.ID] = newSet(len(x.events))
		}
		x.edges[e.ID].addAll(t.seen)
	case e.Kind == event.Fence && e.Order.Releases():
		copy(t.releasable, t.seen)
	case e.Kind.Writes() && e.Order != event.Plain:
		if e.Order.Releases() {
			copy(x.released[i], t.seen)
		} else {
			copy(x.released[i], t.releasable)
		}
		if e.Kind == event.Update {
			x.released[i].addAll(x.releasedTo(i))
		}
	}
}

func (x *execution) releasedTo(read int) set {
	if source := x.accesses[read].source; source.event != initial {
		return x.released[source.event]
	}
	return nil
}

func (x *execution) thread(id int64) *thread {
	if x.threads[id] == nil {
		n := len(x.events)
		x.threads[id] = &thread{newSet(n), newSet(n), newSet(n), newSet(n)}
	}
	return x.threads[id]
}
