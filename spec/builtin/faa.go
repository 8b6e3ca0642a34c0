package builtin

import "github.com/fenced-go/fenced/spec"

// faa is the fetch-and-add of FSL++, figure 7, with Q(v) = emp. What callers
// pass through the counter is theirs to order, and is checked for races.
type faa struct {
	value   spec.Location
	counter spec.Predicate
}

func allocateFAA(a *spec.Allocation) *faa {
	s := &faa{value: a.Atomic("value")}
	s.counter = spec.Predicate{Name: "U", Duplicable: true, Body: always(spec.U(s.value))}
	a.ForUpdates(s.value, always(spec.Emp()))
	a.Establish(s.value)
	return s
}

func borrowCounter(s *faa, _ *spec.Call) spec.Assertion { return s.counter.Borrow(0) }

// onlyRead returns what the call read last, and whether it read without writing.
func (s *faa) onlyRead(c *spec.Call) (int64, bool) {
	read, reads := c.LastRead(s.value)
	_, writes := c.LastWrite(s.value)
	return read, reads && writes == 0
}

// updated is the fact that the call changed the value in one atomic step.
func (s *faa) updated(c *spec.Call, from, to int64) spec.Assertion {
	read, _ := c.LastRead(s.value)
	wrote, writes := c.LastWrite(s.value)
	return spec.Sep(
		spec.Pure(writes == 1 && c.Updated(s.value), "the call makes one write, which is a read-modify-write"),
		spec.Pure(read == from, "the update replaced the old value"),
		spec.Pure(wrote == to, "the update wrote the new value"),
	)
}

var faaSpec = spec.Define(spec.Definition[*faa]{
	Name:     "faa",
	Allocate: allocateFAA,
	Zero:     func(s *faa) spec.Assertion { return s.counter.Of(0) },
	Triples: map[string]spec.Triple[*faa]{
		"Load": {
			Text: "{U(n, Q)} n.Load() {y. U(n, Q) ∧ y was read from n}",
			Pre:  borrowCounter,
			Post: func(s *faa, c *spec.Call) spec.Assertion {
				read, only := s.onlyRead(c)
				return spec.Pure(only && read == c.Result(0), "the result was read, and nothing written")
			},
		},
		"Store": {
			Text: "{U(n, Q)} n.Store(v) {U(n, Q) ∧ v was written to n}",
			Pre:  borrowCounter,
			Post: func(s *faa, c *spec.Call) spec.Assertion {
				wrote, writes := c.LastWrite(s.value)
				return spec.Pure(writes == 1 && wrote == c.Arg(0), "the call makes one write, of its argument")
			},
		},
		"Swap": {
			Text: "{U(n, Q)} n.Swap(v) {y. U(n, Q) ∧ one update took n from y to v}",
			Pre:  borrowCounter,
			Post: func(s *faa, c *spec.Call) spec.Assertion { return s.updated(c, c.Result(0), c.Arg(0)) },
		},
		"CompareAndSwap": {
			Text: "{U(n, Q)} n.CompareAndSwap(v, w) {ok. U(n, Q) ∧ (ok ? one update took n from v to w : some y ≠ v was read from n)}",
			Pre:  borrowCounter,
			Post: func(s *faa, c *spec.Call) spec.Assertion {
				if c.Result(0) != 0 {
					return s.updated(c, c.Arg(0), c.Arg(1))
				}
				read, only := s.onlyRead(c)
				return spec.Pure(only && read != c.Arg(0), "a call that fails read another value, and wrote nothing")
			},
		},
		"FetchAdd32": {
			Text: "{U(n, Q)} n.FetchAdd(d) {y. U(n, Q) ∧ one update took n from y to y + d, modulo 2³²}",
			Pre:  borrowCounter,
			Post: func(s *faa, c *spec.Call) spec.Assertion {
				// Signed and unsigned sums differ only in the upper half.
				const lower = 1<<32 - 1
				wrote, _ := c.LastWrite(s.value)
				return s.updated(c, c.Result(0), wrote&^lower|(c.Result(0)+c.Arg(0))&lower)
			},
		},
		"FetchAdd": {
			Text: "{U(n, Q)} n.FetchAdd(d) {y. U(n, Q) ∧ one update took n from y to y + d}",
			Pre:  borrowCounter,
			Post: func(s *faa, c *spec.Call) spec.Assertion { return s.updated(c, c.Result(0), c.Result(0)+c.Arg(0)) },
		},
		"Update": {
			Text: "{U(n, Q)} n.Update(f) {y. U(n, Q) ∧ one update took n from y to f(y)}",
			Pre:  borrowCounter,
			Post: func(s *faa, c *spec.Call) spec.Assertion { return s.updated(c, c.Result(0), c.Result(1)) },
		},
	},
})
