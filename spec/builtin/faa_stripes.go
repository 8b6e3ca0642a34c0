package builtin

import "github.com/fenced-go/fenced/spec"

// stripes is one array of a faa.Counter. Pinning to processor p stands for taking
// Stripe(p), so an add may load and then store. Without the pin it must update.
//
//	Stripe(p, v) = Rel(words[p], Q) ∗ Init(words[p]) ∧ v was written last
//	Stripes      = ∗ Init(words[p])
//	Shared       = ∗ U(words[p], Q)
type stripes struct {
	words               spec.Location
	stripe, all, shared spec.Predicate
	last                []int64
}

func allocateStripes(a *spec.Allocation) *stripes {
	s := &stripes{words: a.Atomic("words")}
	for p := range s.words.Len() {
		a.ForUpdates(s.words.At(p), always(spec.Emp()))
		s.last = append(s.last, a.Establish(s.words.At(p)))
	}
	s.stripe = spec.Predicate{Name: "Stripe", Body: func(p int64) spec.Assertion {
		return spec.Sep(spec.Rel(s.words.At(p)), spec.Init(s.words.At(p)))
	}}
	s.all = spec.Predicate{Name: "Stripes", Duplicable: true, Body: always(s.each(func(p int64) spec.Assertion {
		return spec.Init(s.words.At(p))
	}))}
	s.shared = spec.Predicate{Name: "Shared", Duplicable: true, Body: always(s.each(func(p int64) spec.Assertion {
		return spec.U(s.words.At(p))
	}))}
	return s
}

func (s *stripes) each(part func(p int64) spec.Assertion) spec.Assertion {
	parts := make([]spec.Assertion, s.words.Len())
	for p := range parts {
		parts[p] = part(int64(p))
	}
	return spec.Sep(parts...)
}

func (s *stripes) added(c *spec.Call) spec.Assertion {
	p, delta, pinned := c.Arg(0), c.Arg(1), c.Arg(2) != 0
	word := s.words.At(p)
	read, _ := c.LastRead(word)
	wrote, writes := c.LastWrite(word)
	if !pinned {
		return spec.Pure(writes == 1 && c.Updated(word) && wrote == read+delta, "one update adds the term to a shared stripe")
	}
	s.last[p] += delta
	return spec.Sep(spec.Pure(writes == 1 && wrote == s.last[p], "one write adds the term to the stripe's last value"), s.stripe.Of(p))
}

func (s *stripes) summed(c *spec.Call) spec.Assertion {
	sum, complete := int64(0), true
	for p := range s.words.Len() {
		read, reads := c.LastRead(s.words.At(p))
		sum, complete = sum+read, complete && reads
	}
	return spec.Pure(complete && sum == c.Result(0), "the result is the sum of a value read from each stripe")
}

var stripesSpec = spec.Define(spec.Definition[*stripes]{
	Name:     "faa-stripes",
	Allocate: allocateStripes,
	Zero:     func(s *stripes) spec.Assertion { return spec.Sep(s.all.Of(0), s.shared.Of(0), s.each(s.stripe.Of)) },
	Triples: map[string]spec.Triple[*stripes]{
		"add": {
			Text: "{Stripe(s, p, v)} add d to stripe p {Stripe(s, p, v + d)}, or with no pin {Shared(s)} add {Shared(s)}",
			Pre: func(s *stripes, c *spec.Call) spec.Assertion {
				if pinned := c.Arg(2) != 0; pinned {
					return s.stripe.Of(c.Arg(0))
				}
				return s.shared.Borrow(0)
			},
			Post: (*stripes).added,
		},
		"sum": {
			Text: "{Stripes(s)} s.sum() {y. Stripes(s) ∧ y is the sum of a value read from each stripe}",
			Pre:  func(s *stripes, _ *spec.Call) spec.Assertion { return s.all.Borrow(0) },
			Post: (*stripes).summed,
		},
	},
})
