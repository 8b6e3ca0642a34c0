package slr

import (
	"fmt"
	"slices"

	"github.com/fenced-go/fenced/spec"
)

// Check calls outline once for each execution, and follows it by the rules of
// the logic. It returns an [*Error] for the first step that fails, and
// [ErrNoExecution] if there are no executions.
func Check(outline func(p *Proof), executions ...Execution) error {
	if len(executions) == 0 {
		return ErrNoExecution
	}
	for _, x := range executions {
		p, failure := collect(outline, x)
		if failure == nil {
			failure = newRun(p).check()
		}
		if failure != nil {
			failure.Execution = x
			return failure
		}
	}
	return nil
}

// run is the check of one outline on one execution.
type run struct {
	*Proof
	initial    messages
	timestamps []int
	// stores has the kind of each write of the execution, made yet or not.
	stores map[message]Kind
	// made has the writes checked so far.
	made     messages
	released map[message]parcel
}

// runner is a thread part of the way through its outline.
type runner struct {
	place
	lines []line
	held  resources
	// view has all that the thread has seen, even if its outline has dropped it.
	view messages
}

func newRun(p *Proof) *run {
	r := &run{
		Proof: p, initial: p.execution.initial(), timestamps: p.execution.timestamps(),
		stores: map[message]Kind{}, released: map[message]parcel{},
	}
	r.made = r.initial
	for _, a := range slices.Concat(p.execution.Threads...) {
		if a.Kind.stores() {
			r.stores[a.message()] = a.Kind
		}
	}
	return r
}

// check follows the papers' correctness theorem: share out the initial
// resources, run each thread, and join what they end with.
func (r *run) check() *Error {
	runners, failure := r.start()
	if failure != nil {
		return failure
	}
	if failure := r.finish(runners); failure != nil {
		return failure
	}
	var all resources
	for _, t := range runners {
		all = all.join(t.held)
	}
	for _, post := range r.post {
		if all, _, failure = r.take(nowhere, "postcondition", post, all); failure != nil {
			return failure
		}
	}
	return nil
}

func (r *run) start() ([]*runner, *Error) {
	pool := resources{map[string]share{}, r.initial, map[string]bool{}, map[*invariant][]int64{}}
	for _, m := range r.initial {
		pool.shares[m.location], pool.releases[m.location] = newShare(spec.Whole(), messages{m}), true
	}
	for _, part := range r.invariants {
		pool.acquires[part] = nil
		if _, _, failure := r.take(nowhere, "invariant", part.phi(r.execution.Initial[part.location]), resources{}); failure != nil {
			return nil, failure
		}
	}
	runners := make([]*runner, len(r.threads))
	for i, t := range r.threads {
		runners[i] = &runner{place: t.place(0), lines: t.lines, view: r.initial}
		var failure *Error
		if runners[i].held, pool, failure = r.take(t.place(0), "precondition", t.pre, pool); failure != nil {
			return nil, failure
		}
	}
	return runners, nil
}

// finish runs each thread to its end. Only an acquire load of a release store
// waits for it: any other load may read a promise, and receives nothing.
func (r *run) finish(runners []*runner) *Error {
	for moved := true; moved; {
		moved = false
		for _, t := range runners {
			for ; len(t.lines) > 0 && !r.waits(t.lines[0].access); t.lines = t.lines[1:] {
				if failure := r.advance(t, t.lines[0]); failure != nil {
					return failure
				}
				moved = true
			}
		}
	}
	for _, t := range runners {
		if len(t.lines) > 0 {
			t.step++
			return t.fail("r-acq", fmt.Sprintf("a release store that happens before %v", t.lines[0].access), t.held.String())
		}
	}
	return nil
}

func (r *run) waits(a *Access) bool {
	return a != nil && a.Kind == LoadAcquire && r.stores[a.message()] == StoreRelease && !r.made.has(a.message())
}

func (r *run) advance(t *runner, l line) (failure *Error) {
	if l.access == nil {
		t.held, _, failure = r.take(t.place, "assertion", l.assertion, t.held)
		return failure
	}
	t.step++
	if l.access.Kind.stores() {
		return r.store(t, *l.access)
	}
	return r.load(t, *l.access)
}

// take splits from into resources that satisfy p, and the rest.
func (r *run) take(at place, rule string, p Assertion, from resources) (taken, left resources, failure *Error) {
	s := &search{timestamps: r.timestamps}
	found := claim{search: s, left: from}.run(p, func(c claim) bool {
		taken, left = c.taken, c.left
		return true
	})
	switch {
	case s.unbound != nil:
		failure = at.fail(rule, fmt.Sprintf("an Exists for %q, in %v", *s.unbound, p), from.String())
	case found:
	case s.missing.String() == p.String():
		failure = at.fail(rule, p.String(), from.String())
	default:
		failure = at.fail(rule, fmt.Sprintf("%v, in %v", s.missing, p), from.String())
	}
	return taken, left, failure
}
