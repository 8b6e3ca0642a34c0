package promising

import (
	"fmt"
	"slices"
	"testing"

	"github.com/fenced-go/fenced/checker/internal/explore"
	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/spec/slr"
)

// rc11Run drives a sketch through the RC11 engine.
type rc11Run struct {
	sketch
	executions []string
}

var sketchActions = map[slr.Kind]explore.Action{
	slr.Load:         {Kind: explore.Read, Order: event.Relaxed},
	slr.LoadAcquire:  {Kind: explore.Read, Order: event.Acquire},
	slr.Store:        {Kind: explore.Write, Order: event.Relaxed},
	slr.StoreRelease: {Kind: explore.Write, Order: event.Release},
}

// replay returns a thread's accesses in g, its next command and its register.
func (run *rc11Run) replay(g *explore.Graph, thread int) (accesses []slr.Access, n int, r int64) {
	commands := run.sketch[thread]
	for _, id := range g.Events(thread) {
		e := g.At(id)
		if e.Kind == explore.End {
			break
		}
		c := commands[n]
		if c.loads() {
			id, r = e.From, e.Value
		}
		time := slices.Index(g.Writes(int32(c.location)), id) + 1
		accesses = append(accesses, slr.Access{Kind: c.kind, Location: sketchLocations[c.location], Value: e.Value, Timestamp: time})
		n = skip(commands, n+1, r)
	}
	return accesses, n, r
}

func (run *rc11Run) Next(g *explore.Graph, thread int, a *explore.Action) {
	if _, n, r := run.replay(g, thread); n < len(run.sketch[thread]) {
		c := run.sketch[thread][n]
		*a = sketchActions[c.kind]
		a.Location, a.Operand = int32(c.location), c.operand.value(r)
	}
}

func (run *rc11Run) Visit(g *explore.Graph, _ explore.Outcome) bool {
	threads := make([][]slr.Access, len(run.sketch))
	for t := range threads {
		threads[t], _, _ = run.replay(g, t)
	}
	run.executions = append(run.executions, fmt.Sprint(threads))
	return true
}

func (p sketch) underRC11() []string {
	run := &rc11Run{sketch: p}
	(&explore.Search{Threads: len(p)}).All(run)
	slices.Sort(run.executions)
	return run.executions
}

func TestWithoutPromisesItIsRC11(t *testing.T) {
	eachSketch(200, 8, mixedKinds, func(p sketch) { p.expectSame(t, p.explored(t, false), p.underRC11()) })
}

func TestPromisesOnlyAddToRC11(t *testing.T) {
	weaker := 0
	eachSketch(200, 7, mixedKinds, func(p sketch) {
		all, rc11 := p.explored(t, true), p.underRC11()
		if len(all) > len(rc11) {
			weaker++
		}
		p.expectSame(t, slices.DeleteFunc(all, func(x string) bool { return !slices.Contains(rc11, x) }), rc11)
	})
	if weaker < 10 {
		t.Errorf("promises added executions to only %d programs", weaker)
	}
}

func TestPromisesAddNothingToReleaseAndAcquire(t *testing.T) {
	// With acquire loads and relaxed stores they do add: see the LB examples.
	for _, loads := range [][]slr.Kind{{slr.LoadAcquire}, mixedKinds[0]} {
		eachSketch(100, 7, [2][]slr.Kind{loads, {slr.StoreRelease}}, func(p sketch) {
			p.expectSame(t, p.explored(t, true), p.underRC11())
		})
	}
}
