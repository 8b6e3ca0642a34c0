// Package litmus finds the outcomes of a litmus test, and prints them as herd7 does.
package litmus

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/fenced-go/fenced/checker/internal/explore"
	"github.com/fenced-go/fenced/checker/internal/litmus/syntax"
	"github.com/fenced-go/fenced/internal/aligned"
)

// The final states are the only memory that grows during a search.
const (
	maxStates = 1 << 20
	maxValues = 1 << 24 // in all states together
)

// progressBatch keeps the workers from contending for the count of executions.
const progressBatch = 1024

// ErrUndecided is wrapped by the error of a search that reached a limit.
var ErrUndecided = errors.New("undecided")

// Options adjust [Explore].
type Options struct {
	// Sequential asks for sequential consistency in place of RC11.
	Sequential bool
	// Workers is 1 if it is less.
	Workers int
	// Shard counts from 0.
	Shard, Shards int
	// MaxExecutions is no limit if it is 0.
	MaxExecutions int64
	// Progress, unless it is nil, gets counts of executions from any goroutine.
	Progress func(executions int64)
}

// search is what the workers share.
type search struct {
	explore.Search
	options    Options
	variables  []syntax.Variable
	executions aligned.Int64
	// fail ends the search. Its first cause stands.
	fail func(error)
}

// Explore visits every execution of a test.
func Explore(ctx context.Context, test *syntax.Test, options Options) (*Result, error) {
	p, result := compile(test, options.Sequential), newResult(test)
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	s := &search{options: options, variables: result.variables}
	s.Threads, s.Shard, s.Shards = len(p.routines), options.Shard, options.Shards
	s.fail = func(cause error) { cancel(cause); s.Stop() }
	defer context.AfterFunc(ctx, s.Stop)()

	workers := make([]*worker, max(1, options.Workers))
	programs := make([]explore.Program, len(workers))
	for i := range workers {
		workers[i] = newWorker(s, p)
		programs[i] = workers[i]
	}
	if ctx.Err() != nil {
		s.Stop()
	}
	if s.All(programs...); s.Stopped() {
		return nil, undecided(context.Cause(ctx))
	}
	for _, w := range workers {
		for state, tally := range w.states {
			result.add(decode(state), *tally)
			if s.limitStates(len(result.states)); s.Stopped() {
				return nil, undecided(context.Cause(ctx))
			}
		}
	}
	return result, nil
}

func (s *search) limitStates(states int) {
	if limit := min(maxStates, maxValues/max(1, len(s.variables))); states > limit {
		s.fail(fmt.Errorf("%w: the test has more than %d final states", ErrUndecided, limit))
	}
}

// undecided words the end of a context. It leaves other errors as they are.
func undecided(err error) error {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Errorf("%w: the time limit passed", ErrUndecided)
	case errors.Is(err, context.Canceled):
		return fmt.Errorf("%w: the search was canceled", ErrUndecided)
	}
	return err
}

// worker is an [explore.Program] that counts executions by their final state.
type worker struct {
	machine
	search     *search
	origins    []origin
	state      []byte
	states     map[string]*tally
	unreported int64
}

// origin says where a variable's final value is.
type origin struct {
	thread  int
	index   int32 // of the slot or the location
	initial int64
}

func newWorker(s *search, p *program) *worker {
	w := &worker{machine: newMachine(p), search: s, states: map[string]*tally{}}
	for _, v := range s.variables {
		if v.Thread == syntax.InMemory {
			w.origins = append(w.origins, origin{v.Thread, p.locations[v.Name], p.test.Memory[v.Name]})
		} else {
			w.origins = append(w.origins, origin{v.Thread, int32(p.routines[v.Thread].registers[v.Name]), 0})
		}
	}
	return w
}

func (w *worker) Next(g *explore.Graph, thread int, a *explore.Action) {
	if err := w.run(g, thread, a); err != nil {
		w.search.fail(err)
	}
}

func (w *worker) Visit(g *explore.Graph, outcome explore.Outcome) bool {
	if !g.Owned || outcome != explore.Complete {
		return true
	}
	w.readState(g)
	t := w.states[string(w.state)]
	if t == nil {
		t = new(tally)
		w.states[string(w.state)] = t
		w.search.limitStates(len(w.states))
	}
	t.executions++
	t.racy = t.racy || g.Racy()
	w.count()
	return true
}

func (w *worker) readState(g *explore.Graph) {
	w.state = w.state[:0]
	current := syntax.InMemory
	for _, s := range w.origins {
		if s.thread == syntax.InMemory {
			w.state = binary.AppendVarint(w.state, g.Final(s.index, s.initial))
			continue
		}
		if s.thread != current {
			current = s.thread
			w.Next(g, current, new(explore.Action))
		}
		w.state = binary.AppendVarint(w.state, w.slots[current][s.index])
	}
}

func (w *worker) count() {
	options := &w.search.options
	if w.unreported++; w.unreported < progressBatch && options.MaxExecutions == 0 {
		return
	}
	total := w.search.executions.Add(w.unreported)
	w.unreported = 0
	if options.MaxExecutions > 0 && total > options.MaxExecutions {
		w.search.fail(fmt.Errorf("%w: the test has more than %d executions", ErrUndecided, options.MaxExecutions))
	}
	if options.Progress != nil && total%progressBatch == 0 {
		options.Progress(total)
	}
}
