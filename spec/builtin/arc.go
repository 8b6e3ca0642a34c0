package builtin

import "github.com/fenced-go/fenced/spec"

// arc follows Doko and Vafeiadis, "Tackling Real-Life Relaxed Concurrency with
// FSL++", section 4.
//
// The owners hold shares of the data. A drop leaves its share in the count's
// invariant, where they add up to f. Ghost δ tracks the shares that owners still
// hold, and γ the owners themselves, so that at a count of 1 the last owner's
// share and f make up the whole.
type arc struct {
	count, data  spec.Location
	gamma, delta *spec.Ghost[spec.Count]
	handle       spec.Predicate
	value        int64
	releasedBy   *spec.Origin
}

// invariant is
//
//	Q(c) = if c = 0 then γ:0⁻ ∗ δ:0⁻
//	       else ∃f. data ↦f v ∗ γ:(c−1+f)⁻ ∗ δ:(1−f)⁻
func (s *arc) invariant(c int64) spec.Assertion {
	if c == 0 {
		return spec.Sep(s.gamma.Own(spec.Minus(spec.Int(0))), s.delta.Own(spec.Minus(spec.Int(0))))
	}
	return spec.ExistsShare(s.data, func(f spec.Frac) spec.Assertion {
		return spec.Sep(
			spec.PointsTo(s.data, f, s.value),
			s.gamma.Own(spec.Minus(spec.Int(c-1).Add(f))),
			s.delta.Own(spec.Minus(spec.Whole().Sub(f))),
		)
	})
}

// owner is
//
//	ARC(a, v) = U(count, Q) ∗ ∃q > 0. data ↦q v ∗ γ:(1−q)⁺ ∗ δ:q⁺
func (s *arc) owner() spec.Assertion {
	return spec.Sep(spec.U(s.count), spec.ExistsShare(s.data, s.share))
}

func (s *arc) share(q spec.Frac) spec.Assertion {
	return spec.Sep(
		spec.Pure(q.Sign() > 0, "an owner has a share of the data"),
		spec.PointsTo(s.data, q, s.value),
		s.ghosts(q),
	)
}

func (s *arc) ghosts(q spec.Frac) spec.Assertion {
	return spec.Sep(s.gamma.Own(spec.Plus(spec.Whole().Sub(q))), s.delta.Own(spec.Plus(q)))
}

func allocateArc(a *spec.Allocation) *arc {
	s := &arc{
		count: a.Atomic("count"),
		data:  a.Cell("data"),
		gamma: spec.NewGhost(a, "γ", spec.Counting{}, spec.Minus(spec.Int(0))),
		delta: spec.NewGhost(a, "δ", spec.Counting{}, spec.Minus(spec.Int(0))),
	}
	s.handle = spec.Predicate{
		Name:     "ARC",
		Body:     always(s.owner()),
		Conflict: spec.Fault{Kind: "use-after-drop", Message: "a handle was dropped while another call was using it"},
		Leak:     spec.Fault{Kind: "leak", Message: "a handle was never dropped, so its value was never released"},
	}
	a.ForUpdates(s.count, s.invariant)
	return s
}

func borrowHandle(s *arc, c *spec.Call) spec.Assertion { return s.handle.Borrow(c.Arg(0)) }

var arcSpec = spec.Define(spec.Definition[*arc]{
	Name:        "arc",
	Allocate:    allocateArc,
	Constructor: "New",
	Triples: map[string]spec.Triple[*arc]{
		"New": {
			Text: "{emp} New(v) {a. ARC(a, v)}",
			Pre: func(s *arc, c *spec.Call) spec.Assertion {
				s.value = c.Arg(0)
				return spec.Emp()
			},
			Post: func(s *arc, c *spec.Call) spec.Assertion { return s.handle.Of(c.Result(0)) },
		},
		"Get": {
			Text:   "{ARC(a, v)} a.Get() {y. y = v ∧ ARC(a, v)}",
			Pre:    borrowHandle,
			Misuse: spec.Fault{Kind: "use-after-drop", Message: "Get was called on a handle that had been dropped"},
			Post: func(s *arc, c *spec.Call) spec.Assertion {
				return spec.Pure(c.Result(0) == s.value, "the result is the value given to New")
			},
		},
		// The update sends nothing. Raising c in γ:(c−1+f)⁻ frees the γ:1⁺ that a
		// second owner needs, and ghost state needs no fence.
		"Clone": {
			Text:   "{ARC(a, v)} a.Clone() {b. ARC(a, v) ∗ ARC(b, v)}",
			Pre:    borrowHandle,
			Misuse: spec.Fault{Kind: "use-after-drop", Message: "Clone was called on a handle that had been dropped"},
			Post:   func(s *arc, c *spec.Call) spec.Assertion { return spec.Split(s.handle.Of(c.Result(0))) },
		},
		"Drop": {
			Text:    "{ARC(a, v)} a.Drop() {last. last ? Uninit(a.data) : emp}",
			Pre:     func(s *arc, c *spec.Call) spec.Assertion { return s.handle.Of(c.Arg(0)) },
			Misuse:  spec.Fault{Kind: "double-release", Message: "a handle was dropped twice; a copy of a handle is not a Clone"},
			Outline: (*arc).sendShare,
			Post: func(s *arc, c *spec.Call) spec.Assertion {
				before, _ := c.LastRead(s.count)
				last := c.Result(0) != 0
				fact := spec.Pure(last == (before == 1), "the result is true just when the count was 1")
				if last {
					return spec.Sep(s.released(c), fact)
				}
				return fact
			},
			// Only the release function panics, and the value counts as released.
			OnPanic: (*arc).released,
		},
	},
})

// sendShare gives the invariant a dropping owner's share. The last owner keeps
// its data, and gets everyone else's.
func (s *arc) sendShare(step *spec.Step) {
	switch {
	case !step.Reads(s.count) || !step.Writes(s.count):
	case step.Old() == 1:
		step.Send(spec.ExistsShare(s.data, s.ghosts))
	default:
		step.Send(spec.ExistsShare(s.data, s.share))
	}
}

func (s *arc) released(c *spec.Call) spec.Assertion {
	if s.releasedBy != nil {
		return spec.False(spec.Fault{Kind: "double-release", Message: "two drops both released the value"}, *s.releasedBy)
	}
	s.releasedBy = new(c.Origin())
	return spec.Uninit(s.data)
}
