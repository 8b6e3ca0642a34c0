package explore

import (
	"fmt"
	"strings"

	"github.com/fenced-go/fenced/internal/event"
)

// subject is a program to explore. The first routines run from the start, and each
// of the others has one step that spawns it.
type subject struct {
	threads  int
	routines [][]step
}

// step is an action, which may depend on the results of earlier steps. Those are
// numbered from 1, so that 0 is none. A Spawn's Operand is the routine to start.
type step struct {
	Action
	// The step is skipped unless the result of guard has this parity.
	guard  int
	parity int64
	// input is added to the Operand, or is the Spawn whose thread to join.
	input int
	// spins repeats the step for as long as it reads the initial value.
	spins bool
}

// next returns what a routine does after actions with the given results: the value
// read, or the thread spawned. It is all that the engine and the axioms share.
func (s *subject) next(routine int, history []int64) Action {
	var results [16]int64
	var skipped [16]bool
	for i, step := range s.routines[routine] {
		a := step.Action
		if step.guard > 0 && results[step.guard]&1 != step.parity || a.Kind == Join && skipped[step.input] {
			skipped[i+1] = true
			continue
		}
		if a.LoopWrites = false; a.Kind == Join {
			a.Thread = int32(results[step.input])
		} else {
			a.Operand += results[step.input]
		}
		for again := true; again; again = step.spins && results[i+1] == a.Initial {
			if len(history) == 0 {
				return a
			}
			results[i+1], history = history[0], history[1:]
			a.Loop, a.LoopWrites = 1, step.LoopWrites
		}
	}
	return Action{}
}

func (s *subject) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%d threads at the start\n", s.threads)
	for i, routine := range s.routines {
		for _, step := range routine {
			fmt.Fprintf(&text, "%d: %+v\n", i, step)
		}
	}
	return text.String()
}

func newSubject(threads ...[]step) *subject { return &subject{len(threads), threads} }

func access(kind Kind, location int32, order event.Order) step {
	return step{Action: Action{Kind: kind, Location: location, Order: order, Operator: Add, Operand: 1}}
}

func fence(order event.Order) step { return step{Action: Action{Kind: Fence, Order: order}} }

// driver runs a subject as a [Program].
type driver struct {
	*subject
	onNext  func(*Graph)
	onVisit func(*Graph, Outcome) bool
}

func routineOf(g *Graph, thread int32) int {
	if spawn := g.threads[thread].spawn; spawn != None {
		return int(g.At(spawn).Action.Operand)
	}
	return int(thread)
}

func (d *driver) Next(g *Graph, thread int, a *Action) {
	if d.onNext != nil {
		d.onNext(g)
	}
	history := make([]int64, 0, 16)
	for _, id := range g.Events(thread) {
		switch e := g.At(id); {
		case e.Kind == Read:
			history = append(history, e.Value)
		case e.Kind == Spawn:
			history = append(history, int64(e.Action.Thread))
		case !e.Continues:
			history = append(history, 0)
		}
	}
	*a = d.next(routineOf(g, int32(thread)), history)
}

func (d *driver) Visit(g *Graph, outcome Outcome) bool { return d.onVisit(g, outcome) }

// execution copies a graph, and numbers its threads by routine.
func (s *subject) execution(g *Graph) *execution {
	x := &execution{threads: make([][]node, len(s.routines))}
	name := func(id ID) name {
		if id == None {
			return initialWrite
		}
		return name{routineOf(g, g.At(id).Thread), int(g.At(id).Index)}
	}
	for t := range g.Threads() {
		for _, id := range g.Events(t) {
			e, routine := g.At(id), name(id).thread
			n := node{action: e.Action, kind: e.Kind, order: e.Order, continues: e.Continues, from: name(e.From)}
			switch e.Kind {
			case Read, Write:
				n.value = e.Value
			case Spawn, Join:
				n.value = int64(routineOf(g, e.Action.Thread))
			}
			x.threads[routine] = append(x.threads[routine], n)
		}
	}
	for l := range x.mo {
		for _, id := range g.Writes(int32(l)) {
			x.mo[l] = append(x.mo[l], name(id))
		}
	}
	return x
}
