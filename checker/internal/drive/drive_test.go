//go:build fenced

package drive_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fenced-go/fenced/checker/internal/drive"
	"github.com/fenced-go/fenced/checker/internal/explore"
	"github.com/fenced-go/fenced/checker/internal/replay"
	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/record"
	"github.com/fenced-go/fenced/mem"
)

// instruction is one access or fence. A thread skips its next one after reading 1.
type instruction struct {
	kind     explore.Kind
	swaps    bool // whether an update is a compare-and-swap from 0, or a swap
	order    event.Order
	location int32
	value    int64
}

// program is run in two ways: as Go code, and straight on the engine.
type program [][]instruction

func randomProgram(random *rand.Rand) program {
	orders := map[explore.Kind][]event.Order{
		explore.Read:   {event.Relaxed, event.Acquire, event.SeqCst},
		explore.Write:  {event.Relaxed, event.Release, event.SeqCst},
		explore.Update: {event.Relaxed, event.AcqRel, event.SeqCst},
		explore.Fence:  {event.Acquire, event.Release, event.SeqCst},
	}
	kinds := []explore.Kind{explore.Read, explore.Read, explore.Write, explore.Write, explore.Update, explore.Update, explore.Fence}
	p := make(program, 2+random.IntN(2))
	for t := range p {
		for range 1 + random.IntN(3) {
			kind := kinds[random.IntN(len(kinds))]
			p[t] = append(p[t], instruction{kind, random.IntN(2) == 0, orders[kind][random.IntN(3)], random.Int32N(2), random.Int64N(3)})
		}
	}
	return p
}

// direct counts the executions in which the threads read each list of values.
type direct struct {
	program
	counts map[string]int
}

func (d direct) results(g *explore.Graph, thread int) (results []int64, next int) {
	for _, id := range g.Events(thread) {
		e := g.At(id)
		if !e.Continues {
			next++
		}
		// Go code does not learn what a failed compare-and-swap has read.
		if e.Kind == explore.Read && (e.Action.Kind == explore.Read || e.Action.Operator == explore.Swap || e.Value == 0) {
			if results = append(results, e.Value); e.Value == 1 {
				next++
			}
		}
	}
	return results, next
}

func (d direct) Next(g *explore.Graph, thread int, a *explore.Action) {
	if _, next := d.results(g, thread); next < len(d.program[thread]) {
		i := d.program[thread][next]
		*a = explore.Action{Kind: i.kind, Order: i.order, FailureOrder: event.Relaxed, Location: i.location, Operand: i.value}
		if i.swaps {
			a.Operator = explore.CompareAndSwap
		}
	}
}

func (d direct) Visit(g *explore.Graph, _ explore.Outcome) bool {
	all := make([][]int64, len(d.program))
	for t := range all {
		all[t], _ = d.results(g, t)
	}
	d.counts[fmt.Sprint(all)]++
	return true
}

// run is the program on pointers, which are new in each run and stand for values.
func (p program) run() [][]int64 {
	targets := [3]*int64{nil, new(int64(1)), new(int64(2))}
	var locations [2]mem.Pointer[int64]
	all := make([][]int64, len(p))
	var waits []func()
	for t, instructions := range p {
		waits = append(waits, record.Steering().Go(func() {
			for next := 0; next < len(instructions); next++ {
				i := instructions[next]
				if seen, reads := i.run(&locations[i.location], targets[i.value]); reads {
					value := int64(slices.Index(targets[:], seen))
					if all[t] = append(all[t], value); value == 1 {
						next++
					}
				}
			}
		}))
	}
	for _, wait := range waits {
		wait()
	}
	return all
}

func (i instruction) run(x *mem.Pointer[int64], operand *int64) (seen *int64, reads bool) {
	order := [event.Orders]mem.Order{
		event.Relaxed: mem.Relaxed, event.Acquire: mem.Acquire, event.Release: mem.Release, event.AcqRel: mem.AcqRel, event.SeqCst: mem.SeqCst,
	}[i.order]
	switch {
	case i.kind == explore.Read:
		return x.Load(order.(mem.LoadOrder)), true
	case i.kind == explore.Write:
		x.Store(operand, order.(mem.StoreOrder))
	case i.kind == explore.Fence:
		mem.Fence(order.(mem.FenceOrder))
	case !i.swaps:
		return x.Swap(operand, order), true
	default:
		return nil, x.CompareAndSwap(nil, operand, order, mem.Relaxed)
	}
	return nil, false
}

// mustBeConsistent holds a run's trace to the axioms, by a checker that shares no
// code with the engine.
func mustBeConsistent(t *testing.T, d *drive.Driver) {
	t.Helper()
	check := replay.New(replay.Config{})
	events, _ := d.Trace()
	for i := range d.Lines() {
		events = append([]event.Event{{Kind: event.Site, ID: int64(i + 1)}}, events...)
	}
	for _, e := range events {
		if err := check.Step(&e); err != nil {
			t.Fatalf("%v in %+v", err, events)
		}
	}
	if findings := check.Finish().Findings; len(findings) > 0 {
		t.Fatalf("%+v in %+v", findings[0], events)
	}
}

func TestGoCodeHasTheExecutionsOfTheSameProgramOnTheEngine(t *testing.T) {
	exploration := &record.Exploration{Seats: make([]record.Seat, 1)}
	exploration.Start()
	defer exploration.Stop()
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		p := randomProgram(random)
		want := direct{p, map[string]int{}}
		(&explore.Search{Threads: len(p)}).All(want)

		got := map[string]int{}
		var results [][]int64
		var driver *drive.Driver
		driver = drive.New(&drive.Config{
			Body:     func() { results = p.run() },
			MaxSteps: 100,
			Visit: func(_ *explore.Graph, outcome explore.Outcome) bool {
				if outcome != explore.Complete || driver.Fault != nil {
					t.Fatalf("outcome %v and fault %+v in %+v", outcome, driver.Fault, p)
				}
				mustBeConsistent(t, driver)
				got[fmt.Sprint(results)]++
				return true
			},
		}, &exploration.Seats[0])
		(&explore.Search{Threads: 1}).All(driver)
		driver.Close()
		if fmt.Sprint(got) != fmt.Sprint(want.counts) {
			t.Fatalf("%+v\ngave %v,\nnot  %v", p, got, want.counts)
		}
	}
}
