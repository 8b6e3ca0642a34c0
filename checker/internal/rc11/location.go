package rc11

import (
	"cmp"
	"slices"

	"github.com/fenced-go/fenced/internal/event"
)

// initial stands for the write that gave a location its first value.
const initial = -1

type address struct{ id, index int64 }

// location is an address from one reset to the next.
type location struct {
	byNumber []*write
	mo       []*write
	accesses []int // in trace order
	members  set   // the same events
}

type write struct {
	event int
	rank  int // its place in mo so far
}

type access struct {
	location *location
	source   *write // nil unless it reads
	written  *write // nil unless it writes
}

// time orders the accesses of a location as eco does: a read falls between its
// source and the next write. An update needs no time as a read, since atomicity
// leaves no write between it and its source.
func (a access) time() int {
	if a.written != nil {
		return 2 * a.written.rank
	}
	return 2*a.source.rank + 1
}

// place gives access i its rf and mo edges, unless they break atomicity.
func (x *execution) place(i int) *Fault {
	e := &x.events[i]
	l := x.location(address{e.ID, e.Index})
	a := access{location: l}
	if e.Kind.Reads() {
		a.source = l.byNumber[e.From]
	}
	if e.Kind.Writes() {
		previous := l.mo[len(l.mo)-1]
		if e.Kind == event.Update {
			previous = a.source
		} else if e.Inserted {
			previous = l.byNumber[e.After]
		}
		if fault := x.checkAtomicity(i, l, previous); fault != nil {
			return fault
		}
		a.written = l.insertAfter(previous, i)
	}
	x.accesses[i] = a
	l.accesses = append(l.accesses, i)
	l.members.add(i)
	return nil
}

func (x *execution) location(at address) *location {
	if x.locations[at] == nil {
		first := &write{event: initial}
		x.locations[at] = &location{byNumber: []*write{first}, mo: []*write{first}, members: newSet(len(x.events))}
	}
	return x.locations[at]
}

func (l *location) insertAfter(previous *write, i int) *write {
	w := &write{event: i, rank: previous.rank + 1}
	for _, later := range l.mo[w.rank:] {
		later.rank++
	}
	l.mo = slices.Insert(l.mo, w.rank, w)
	l.byNumber = append(l.byNumber, w)
	return w
}

// checkAtomicity checks that write i may come right after previous.
func (x *execution) checkAtomicity(i int, l *location, previous *write) *Fault {
	if previous.rank == len(l.mo)-1 {
		return nil
	}
	next := l.mo[previous.rank+1].event
	if x.events[next].Kind != event.Update {
		return nil
	}
	explanation := "a write comes between an update and the write that the update read"
	if x.events[i].Kind == event.Update {
		explanation = "two updates read the same write, so one of them is lost"
	}
	return &Fault{"atomicity", explanation, involved([]int{i, next}, previous)}
}

// checkCoherence checks that access i is not eco-before one that happens before it.
func (x *execution) checkCoherence(i int) *Fault {
	this := x.accesses[i]
	for _, j := range slices.Backward(this.location.accesses) {
		other := x.accesses[j]
		if other.time() <= this.time() || !x.hb[i].has(j) {
			continue
		}
		explanation := "a write stores a value that counts as older than "
		if this.source != nil {
			explanation = "a read sees a value older than "
		}
		if other.written != nil {
			explanation += "that of a write which happens before it"
			return &Fault{"coherence", explanation, involved([]int{i, j}, this.source)}
		}
		explanation += "the one seen by a read which happens before it"
		return &Fault{"coherence", explanation, involved([]int{i, j}, other.source, this.source)}
	}
	return nil
}

// involved appends those of writes that are in the trace.
func involved(events []int, writes ...*write) []int {
	for _, w := range writes {
		if w != nil && w.event != initial {
			events = append(events, w.event)
		}
	}
	return events
}

// eco returns the extended coherence order among the accesses placed so far.
func (x *execution) eco() relation {
	eco := newRelation(len(x.events))
	for first, a := range x.accesses {
		if a.location == nil || a.location.accesses[0] != first {
			continue
		}
		sorted := slices.SortedFunc(slices.Values(a.location.accesses), func(i, j int) int {
			return cmp.Compare(x.accesses[i].time(), x.accesses[j].time())
		})
		earlier := newSet(len(x.events))
		for k, i := range sorted {
			if k > 0 && x.accesses[i].time() == x.accesses[sorted[k-1]].time() {
				copy(eco[i], eco[sorted[k-1]])
			} else {
				copy(eco[i], earlier)
			}
			earlier.add(i)
		}
	}
	return eco
}
