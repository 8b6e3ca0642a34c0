package builtin

import (
	"math"

	"github.com/fenced-go/fenced/spec"
)

// counter holds faa.Counter's Load to the terms that were added. Its stripes are
// other objects, with a spec of their own.
type counter struct {
	counter spec.Predicate
	// predates says that some terms were added before the recording.
	predates bool

	adding int
	added  spec.Past
	// total is the sum of the terms. Any sum of some of them is from least to
	// least + spread, in wrapping arithmetic.
	total, least int64
	spread       uint64
}

func allocateCounter(a *spec.Allocation) *counter {
	newest := a.Atomic("newest")
	a.ForUpdates(newest, always(spec.Emp()))
	return &counter{
		counter:  spec.Predicate{Name: "Counter", Duplicable: true, Body: always(spec.U(newest))},
		predates: a.Establish(newest) != 0,
	}
}

func (s *counter) offer(term int64) {
	s.total += term
	size := uint64(term)
	if term < 0 {
		s.least += term
		size = -size
	}
	s.spread += min(size, math.MaxUint64-s.spread)
}

var counterSpec = spec.Define(spec.Definition[*counter]{
	Name:     "faa-counter",
	Allocate: allocateCounter,
	Zero:     func(s *counter) spec.Assertion { return s.counter.Of(0) },
	Triples: map[string]spec.Triple[*counter]{
		"Add": {
			Text: "{Counter(c)} c.Add(d) {Counter(c) ∧ d is one of c's terms}",
			Pre: func(s *counter, c *spec.Call) spec.Assertion {
				s.adding++
				s.offer(c.Arg(0))
				return s.counter.Borrow(0)
			},
			Post: func(s *counter, c *spec.Call) spec.Assertion {
				s.adding--
				s.added.Add(c)
				return spec.Emp()
			},
		},
		"Load": {
			Text: "{Counter(c)} c.Load() {y. Counter(c) ∧ y sums the terms that happen before it, and some concurrent ones}",
			Pre:  func(s *counter, _ *spec.Call) spec.Assertion { return s.counter.Borrow(0) },
			Post: func(s *counter, c *spec.Call) spec.Assertion {
				// A Load acquires only from inside an Add, so if the return of every Add
				// happens before the Load's, it also happens before the Load's call.
				if s.adding == 0 && s.added.Precedes(c) {
					return spec.Pure(s.predates || c.Result(0) == s.total, "a Load after every Add returns their sum")
				}
				return spec.Pure(s.predates || uint64(c.Result(0)-s.least) <= s.spread,
					"the result is between the sum of the negative terms and that of the positive ones")
			},
		},
	},
})
