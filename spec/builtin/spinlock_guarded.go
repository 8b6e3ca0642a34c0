package builtin

import "github.com/fenced-go/fenced/spec"

// guarded follows the first-class locks of Hobor's "Oracle Semantics", chapter 4.
// The lock's state is as in spinlock. Shares are counted, so a share is the full
// one when the count is 1, and only then can its owner bring the count to 0.
//
//	Q(c)     = γ:c⁻
//	Share(g) = U(state) ∗ U(shares, Q) ∗ γ:1⁺
//	hold(h)  = U(state) ∗ R
//
// R is the data, of which the caller's invariant is true between holds. The spec
// cannot run that function, so calls pass on its verdict.
type guarded struct {
	shares            spec.Location
	one               spec.Assertion
	share, hold, data spec.Predicate
}

func allocateGuarded(a *spec.Allocation) *guarded {
	state, r, _ := allocateLockState(a)
	gamma := spec.NewGhost(a, "γ", spec.Counting{}, spec.Minus(spec.Int(0)))
	s := &guarded{shares: a.Atomic("shares"), one: gamma.Own(spec.Plus(spec.Whole()))}
	a.ForUpdates(s.shares, func(c int64) spec.Assertion { return gamma.Own(spec.Minus(spec.Int(c))) })
	s.share = spec.Predicate{
		Name:     "Share",
		Body:     always(spec.Sep(spec.U(state), spec.U(s.shares), s.one)),
		Conflict: spec.Fault{Kind: "use-after-drop", Message: "a share of a lock was given up while another call was using it"},
	}
	s.hold = spec.Predicate{
		Name:     "hold",
		Body:     always(spec.Sep(spec.U(state), r)),
		Conflict: spec.Fault{Kind: "use-without-lock", Message: "a Hold was unlocked while another call was using it"},
	}
	s.data = spec.Predicate{Name: "R", Body: always(r)}
	return s
}

var spentShare = spec.Fault{Kind: "use-after-drop", Message: "a share of a lock was used after Drop or Take; a copy of a share is not a Split"}

func (s *guarded) borrowShare(c *spec.Call) spec.Assertion { return s.share.Borrow(c.Arg(0)) }

func (s *guarded) takeShare(c *spec.Call) spec.Assertion { return s.share.Of(c.Arg(0)) }

func (s *guarded) sendShare(step *spec.Step) {
	if step.Reads(s.shares) && step.Writes(s.shares) {
		step.Send(s.one)
	}
}

func (s *guarded) holdIfLocked(c *spec.Call) spec.Assertion {
	return spec.If(c.Result(1) != 0, s.hold.Of(c.Result(0)))
}

func (*guarded) nothing(*spec.Call) spec.Assertion { return nil }

func invariantHolds(verdict int64) spec.Assertion {
	return spec.If(verdict == 0, spec.False(spec.Fault{Kind: "broken-invariant", Message: "the data of a lock does not meet its invariant"}))
}

var guardedSpec = spec.Define(spec.Definition[*guarded]{
	Name:        "guarded",
	Allocate:    allocateGuarded,
	Constructor: "NewGuarded",
	Triples: map[string]spec.Triple[*guarded]{
		"NewGuarded": {
			Text: "{R} NewGuarded(v, R) {g. Share(g, 1, R)}",
			Pre:  func(_ *guarded, c *spec.Call) spec.Assertion { return invariantHolds(c.Arg(0)) },
			Post: func(s *guarded, c *spec.Call) spec.Assertion { return s.share.Of(c.Result(0)) },
		},
		"Lock": {
			Text:   "{Share(g, π, R)} g.Lock() {h. Share(g, π, R) ∗ hold(h) ∗ R}",
			Pre:    (*guarded).borrowShare,
			Misuse: spentShare,
			Post:   func(s *guarded, c *spec.Call) spec.Assertion { return s.hold.Of(c.Result(0)) },
		},
		"LockContext": {
			Text:   "{Share(g, π, R)} g.LockContext(ctx) {h, err. Share(g, π, R) ∗ (err = nil ? hold(h) ∗ R : emp)}",
			Pre:    (*guarded).borrowShare,
			Misuse: spentShare,
			Post:   (*guarded).holdIfLocked,
		},
		"TryLock": {
			Text:   "{Share(g, π, R)} g.TryLock() {h, ok. Share(g, π, R) ∗ (ok ? hold(h) ∗ R : emp)}",
			Pre:    (*guarded).borrowShare,
			Misuse: spentShare,
			Post:   (*guarded).holdIfLocked,
		},
		"Split": {
			Text:   "{Share(g, π ⊕ ρ, R)} g.Split() {s. Share(g, π, R) ∗ Share(s, ρ, R)}",
			Pre:    (*guarded).borrowShare,
			Misuse: spentShare,
			Post:   func(s *guarded, c *spec.Call) spec.Assertion { return s.share.Of(c.Result(0)) },
		},
		"Drop": {
			Text:    "{Share(g, π, R)} g.Drop() {emp}",
			Pre:     (*guarded).takeShare,
			Misuse:  spentShare,
			Outline: (*guarded).sendShare,
			Post: func(s *guarded, c *spec.Call) spec.Assertion {
				before, _ := c.LastRead(s.shares)
				after, writes := c.LastWrite(s.shares)
				return spec.Pure(writes == 1 && after == before-1, "the share goes back to the count")
			},
		},
		"Take": {
			Text:    "{Share(g, π, R)} g.Take() {v, ok. ok ? π = 1 ∧ R : Share(g, π, R)}",
			Pre:     (*guarded).takeShare,
			Misuse:  spentShare,
			Outline: (*guarded).sendShare,
			Post: func(s *guarded, c *spec.Call) spec.Assertion {
				if c.Result(0) == 0 {
					count, looked := c.LastRead(s.shares)
					return spec.Sep(spec.Pure(looked && count > 1, "Take fails only after it sees another share"), s.takeShare(c))
				}
				count, writes := c.LastWrite(s.shares)
				return spec.Sep(spec.Pure(writes == 1 && count == 0, "only the full share takes the data"), s.data.Of(0))
			},
		},
		"Value": {
			Text:   "{hold(h) ∗ R} h.Value() {hold(h) ∗ R}",
			Pre:    func(s *guarded, c *spec.Call) spec.Assertion { return s.hold.Borrow(c.Arg(0)) },
			Misuse: spec.Fault{Kind: "use-without-lock", Message: "Value was called on a Hold that had been unlocked"},
		},
		"Unlock": {
			Text: "{hold(h) ∗ R} h.Unlock() {emp}",
			Pre: func(s *guarded, c *spec.Call) spec.Assertion {
				return spec.Sep(s.hold.Of(c.Arg(0)), invariantHolds(c.Arg(1)))
			},
			Misuse: unlockWithoutLock,
			// A broken invariant panics once the lock is free.
			OnPanic: (*guarded).nothing,
		},
	},
})
