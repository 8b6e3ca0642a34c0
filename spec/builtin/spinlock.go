package builtin

import "github.com/fenced-go/fenced/spec"

// spinlock follows Doko's thesis, section 3.1.6, with the hold of Hobor's "Oracle
// Semantics", section 4.7.2. R stands for whatever the lock protects. The lock is
// never freed, so every share of it is as good as another, and Lock is duplicable.
//
//	Q(v)    = if v = 0 then R else emp
//	Lock(m) = U(state, Q)
//	hold(m) = R
type spinlock struct {
	lock, hold   spec.Predicate
	startsLocked bool
}

var unlockWithoutLock = spec.Fault{Kind: "unlock-without-lock", Message: "Unlock was called without holding the lock"}

// allocateLockState puts a new R in a test-and-set lock's state.
func allocateLockState(a *spec.Allocation) (state spec.Location, r spec.Assertion, startsLocked bool) {
	state, r = a.Atomic("state"), a.Abstract("R")
	a.ForUpdates(state, func(v int64) spec.Assertion { return spec.If(v == 0, r) })
	return state, r, a.Establish(state) != 0
}

func allocateSpinlock(a *spec.Allocation) *spinlock {
	state, r, startsLocked := allocateLockState(a)
	return &spinlock{
		lock:         spec.Predicate{Name: "Lock", Duplicable: true, Body: always(spec.U(state))},
		hold:         spec.Predicate{Name: "hold", Body: always(r)},
		startsLocked: startsLocked,
	}
}

func (s *spinlock) borrow(*spec.Call) spec.Assertion { return s.lock.Borrow(0) }

func (s *spinlock) holdIfLocked(c *spec.Call) spec.Assertion {
	return spec.If(c.Result(0) != 0, s.hold.Of(0))
}

var spinlockSpec = spec.Define(spec.Definition[*spinlock]{
	Name:     "spinlock",
	Allocate: allocateSpinlock,
	Zero: func(s *spinlock) spec.Assertion {
		return spec.Sep(s.lock.Of(0), spec.If(s.startsLocked, s.hold.Of(0)))
	},
	Triples: map[string]spec.Triple[*spinlock]{
		"Lock": {
			Text: "{Lock(m, R)} m.Lock() {Lock(m, R) ∗ hold(m) ∗ R}",
			Pre:  (*spinlock).borrow,
			Post: func(s *spinlock, _ *spec.Call) spec.Assertion { return s.hold.Of(0) },
		},
		"LockContext": {
			Text: "{Lock(m, R)} m.LockContext(ctx) {err. Lock(m, R) ∗ (err = nil ? hold(m) ∗ R : emp)}",
			Pre:  (*spinlock).borrow,
			Post: (*spinlock).holdIfLocked,
		},
		"TryLock": {
			Text: "{Lock(m, R)} m.TryLock() {ok. Lock(m, R) ∗ (ok ? hold(m) ∗ R : emp)}",
			Pre:  (*spinlock).borrow,
			Post: (*spinlock).holdIfLocked,
		},
		"Unlock": {
			Text:   "{Lock(m, R) ∗ hold(m) ∗ R} m.Unlock() {Lock(m, R)}",
			Pre:    func(s *spinlock, c *spec.Call) spec.Assertion { return spec.Sep(s.borrow(c), s.hold.Of(0)) },
			Misuse: unlockWithoutLock,
		},
	},
})
