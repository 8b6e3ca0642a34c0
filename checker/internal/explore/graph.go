package explore

import (
	"slices"

	"github.com/fenced-go/fenced/internal/event"
)

// ID names an event. IDs rise in the order in which events were added.
type ID int32

// None stands for no event, and for the initial value where a write is meant.
const None ID = -1

// Event is a node of a graph.
type Event struct {
	// Action is what the thread asked for. Both halves of an update have it.
	Action Action
	Kind   Kind
	Order  event.Order
	// Continues marks the write of an update. Its read is the event before it.
	Continues bool

	Thread, Index int32
	// From is the write that a read reads.
	From ID
	// Value is what was read or written.
	Value int64

	// hb and porf are the events of other threads that come before this one.
	hb, porf view
	// carried is what happens before a read that acquires this write.
	carried view
	// releaseFence is the thread's last one.
	releaseFence ID
	// revisited is the earlier read that this write was added for.
	revisited ID
	// rank is scratch space: a place in the modification order.
	rank int32
}

// Graph is an execution so far. It is valid only during a call to a [Program].
type Graph struct {
	// events is a stack that follows the search, so it also has events that a
	// revisit has taken out of the graph for now.
	events    []Event
	views     []int32
	threads   []thread
	schedule  []int32 // the threads, in the order in which they are asked
	locations []location
	hasSC     bool

	// Version changes whenever the graph does other than by growing.
	Version uint64
	// Owned is false in the few graphs that every shard and worker must pass
	// through, except for the one that is to count them.
	Owned bool

	choices []int32
	sample  *uint64 // its seed, in a random search
}

type thread struct {
	events []ID
	// A thread that is not there from the start runs once it has a spawn.
	initial bool
	spawn   ID
	// path says whose which child it is, and children are its own by number.
	path     []int32
	children []int32
}

type location struct {
	writes []ID // in modification order, without the initial value
	reads  []ID
}

func newGraph(threads int) *Graph {
	g := &Graph{}
	for t := range int32(threads) {
		g.threads = append(g.threads, thread{initial: true, spawn: None, path: []int32{t}})
		g.schedule = append(g.schedule, t)
	}
	return g
}

// Threads returns one more than the highest number of a thread.
func (g *Graph) Threads() int { return len(g.threads) }

// Events returns a thread's events in program order.
func (g *Graph) Events(thread int) []ID { return g.threads[thread].events }

// At returns an event.
func (g *Graph) At(id ID) *Event { return &g.events[id] }

// Writes returns a location's writes in modification order.
func (g *Graph) Writes(location int32) []ID {
	if int(location) >= len(g.locations) {
		return nil
	}
	return g.locations[location].writes
}

// Final returns a location's last value.
func (g *Graph) Final(location int32, initial int64) int64 {
	if writes := g.Writes(location); len(writes) > 0 {
		return g.events[writes[len(writes)-1]].Value
	}
	return initial
}

func (g *Graph) contains(id ID) bool {
	e := &g.events[id]
	events := g.threads[e.Thread].events
	return int(e.Index) < len(events) && events[e.Index] == id
}

// last returns a thread's last event, or the spawn of one that has none.
func (g *Graph) last(t int32) ID {
	if events := g.threads[t].events; len(events) > 0 {
		return events[len(events)-1]
	}
	return g.threads[t].spawn
}

func (g *Graph) running(t int32) bool {
	th := &g.threads[t]
	if len(th.events) == 0 {
		return th.initial || th.spawn != None
	}
	kind := g.events[th.events[len(th.events)-1]].Kind
	return kind != End && kind < Block
}

func (g *Graph) ended(t int32) bool {
	events := g.threads[t].events
	return len(events) > 0 && g.events[events[len(events)-1]].Kind == End
}

// push adds an event to the end of a thread, ordered after just what precedes it there.
func (g *Graph) push(t int32, kind Kind, a *Action) ID {
	id := ID(len(g.events))
	g.events = slices.Grow(g.events, 1)[:id+1]
	e, th := &g.events[id], &g.threads[t]
	e.Action, e.Kind, e.Order, e.Continues = *a, kind, a.Order, false
	e.Thread, e.Index = t, int32(len(th.events))
	e.From, e.revisited, e.carried = None, None, view{}
	g.inherit(e)
	th.events = append(th.events, id)
	for int(a.Location) >= len(g.locations) {
		g.locations = append(g.locations, location{})
	}
	return id
}

func (g *Graph) inherit(e *Event) {
	th := &g.threads[e.Thread]
	switch {
	case e.Index > 0:
		previous := &g.events[th.events[e.Index-1]]
		e.hb, e.porf, e.releaseFence = previous.hb, previous.porf, previous.releaseFence
		if e.Action.Unsequenced|previous.Action.Unsequenced != 0 {
			e.hb = g.inheritUnsequenced(e)
		}
	case th.spawn != None:
		spawn := &g.events[th.spawn]
		e.hb, e.porf, e.releaseFence = g.including(view{}, spawn.hb, spawn), g.including(view{}, spawn.porf, spawn), None
	default:
		e.hb, e.porf, e.releaseFence = view{}, view{}, None
	}
}

// inheritUnsequenced returns the hb of an event in or just after a group of
// unsequenced reads. What one of those acquires, the others do not.
func (g *Graph) inheritUnsequenced(e *Event) view {
	th := &g.threads[e.Thread]
	var hb view
	if n := e.sequenced(); n > 0 {
		for _, id := range th.events[g.events[th.events[n-1]].sequenced():n] {
			hb = g.union(hb, g.events[id].hb)
		}
	} else if th.spawn != None {
		spawn := &g.events[th.spawn]
		hb = g.including(hb, spawn.hb, spawn)
	}
	return hb
}

// pop undoes push, and frees the views from mark on.
func (g *Graph) pop(mark int) {
	th := &g.threads[g.events[len(g.events)-1].Thread]
	th.events = th.events[:len(th.events)-1]
	g.events, g.views = g.events[:len(g.events)-1], g.views[:mark]
	g.Version++
}

// child returns the thread that a spawn starts. A thread keeps its number, and
// its turn, in every graph that has it, since TruSt needs a fixed schedule.
func (g *Graph) child(spawn *Event) int32 {
	parent := spawn.Thread
	ordinal := 0
	for _, id := range slices.Backward(g.threads[parent].events[:spawn.Index]) {
		if e := &g.events[id]; e.Kind == Spawn {
			path := g.threads[e.Action.Thread].path
			ordinal = int(path[len(path)-1]) + 1
			break
		}
	}
	if ordinal == len(g.threads[parent].children) {
		child := int32(len(g.threads))
		path := append(slices.Clone(g.threads[parent].path), int32(ordinal))
		g.threads = append(g.threads, thread{spawn: None, path: path})
		g.threads[parent].children = append(g.threads[parent].children, child)
		turn, _ := slices.BinarySearchFunc(g.schedule, path, func(t int32, path []int32) int {
			return slices.Compare(g.threads[t].path, path)
		})
		g.schedule = slices.Insert(g.schedule, turn, child)
	}
	return g.threads[parent].children[ordinal]
}
