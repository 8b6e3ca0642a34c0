package builtin

import "github.com/fenced-go/fenced/spec"

// spinlock follows Doko's thesis, section 3.1.6. R stands for whatever the lock
// protects.
//
//	Q(v)    = if v = 0 then R else emp
//	Lock(m) = U(state, Q)
type spinlock struct {
	state        spec.Location
	lock, held   spec.Predicate
	startsLocked bool
}

func allocateSpinlock(a *spec.Allocation) *spinlock {
	r := a.Abstract("R")
	s := &spinlock{state: a.Atomic("state")}
	s.lock = spec.Predicate{Name: "Lock", Duplicable: true, Body: always(spec.U(s.state))}
	s.held = spec.Predicate{Name: "R", Body: always(r)}
	a.ForUpdates(s.state, func(v int64) spec.Assertion { return spec.If(v == 0, r) })
	s.startsLocked = a.Establish(s.state) != 0
	return s
}

func borrowLock(s *spinlock, _ *spec.Call) spec.Assertion { return s.lock.Borrow(0) }

var spinlockSpec = spec.Define(spec.Definition[*spinlock]{
	Name:     "spinlock",
	Allocate: allocateSpinlock,
	Zero: func(s *spinlock) spec.Assertion {
		return spec.Sep(s.lock.Of(0), spec.If(s.startsLocked, s.held.Of(0)))
	},
	Triples: map[string]spec.Triple[*spinlock]{
		"Lock": {
			Text: "{Lock(m, R)} m.Lock() {Lock(m, R) ∗ R}",
			Pre:  borrowLock,
			Post: func(s *spinlock, _ *spec.Call) spec.Assertion { return s.held.Of(0) },
		},
		"TryLock": {
			Text: "{Lock(m, R)} m.TryLock() {ok. Lock(m, R) ∗ (ok ? R : emp)}",
			Pre:  borrowLock,
			Post: func(s *spinlock, c *spec.Call) spec.Assertion { return spec.If(c.Result(0) != 0, s.held.Of(0)) },
		},
		"Unlock": {
			Text:   "{Lock(m, R) ∗ R} m.Unlock() {Lock(m, R)}",
			Pre:    func(s *spinlock, c *spec.Call) spec.Assertion { return spec.Sep(borrowLock(s, c), s.held.Of(0)) },
			Misuse: spec.Fault{Kind: "unlock-without-lock", Message: "Unlock was called without holding the lock"},
		},
	},
})
