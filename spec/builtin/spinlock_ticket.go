package builtin

import (
	"math/bits"

	"github.com/fenced-go/fenced/spec"
)

// ticket follows He, Vafeiadis, Qin and Ferreira, "Reasoning about Fences and
// Relaxed Atomics", section 10.4, and adds tickets that are abandoned.
//
//	Perms(T) = LkPerm:T ∗ UnPerm:T
//	Esc(k)   : LkPerm{the turn} ⇝ R      what the kth Unlock left
//
//	next = n holds Perms{n…}, and abandoned = T holds Perms(T)
//	serving in state n holds UnPerm{n−1} ∗ [Esc(k)]
//	hold(t) = ∃n. serving ⊒ n ∗ UnPerm{n} ∗ R
//
// The paper has an escrow for each ticket. Here a skip leaves the escrow packed,
// for the next turn, so they are numbered by unlocks. Only the ticket whose turn
// it is opens one, which is the lock's fairness.
type ticket struct {
	next, serving, abandoned spec.Location
	lockPerm, unlockPerm     *spec.Ghost[spec.TokenSet]
	escrow                   *spec.Escrow
	lock, hold               spec.Predicate

	// Tokens count from first, so that the counters may wrap.
	first, turn, unlocks int64
	startsLocked         bool
}

func allocateTicket(a *spec.Allocation) *ticket {
	r := a.Abstract("R")
	s := &ticket{
		next: a.Atomic("next"), serving: a.Atomic("serving"), abandoned: a.Atomic("abandoned"),
		lockPerm:   spec.NewGhost(a, "LkPerm", spec.Tokens{}, spec.TokensFrom(0)),
		unlockPerm: spec.NewGhost(a, "UnPerm", spec.Tokens{}, spec.TokensFrom(-1)),
	}
	s.first = a.Initial(s.serving)
	s.turn = s.first
	s.escrow = a.Escrow("Esc", func(int64) spec.Assertion { return s.lockPerm.Own(spec.Token(s.turn - s.first)) }, always(r))
	a.ForUpdates(s.next, func(n int64) spec.Assertion { return s.perms(spec.TokensFrom(n - s.first)) })
	a.ForUpdates(s.abandoned, func(set int64) spec.Assertion { return s.perms(s.members(set)) })
	drawn, skipped := a.Establish(s.next) != s.first, s.members(a.Establish(s.abandoned))
	_, firstIsSkipped := spec.Tokens{}.Remainder(skipped, spec.Token(0))
	if s.startsLocked = drawn && !firstIsSkipped; !s.startsLocked {
		a.Pack(s.escrow, 0)
	}
	a.Follow(s.serving, spec.Protocol{
		Precedes: func(earlier, later int64) bool { return later-earlier >= 0 },
		Holds: func(n int64) spec.Assertion {
			return spec.Sep(s.unlockPerm.Own(spec.Token(n-s.first-1)),
				spec.If(n != s.first || !s.startsLocked, s.escrow.Packed(s.unlocks, s.unlocks+1)))
		},
	})
	s.lock = spec.Predicate{Name: "Lock", Duplicable: true,
		Body: always(spec.Sep(spec.U(s.next), spec.U(s.abandoned), spec.AtLeast(s.serving, s.first)))}
	s.hold = spec.Predicate{Name: "hold", Body: always(spec.ExistsState(s.serving, func(n int64) spec.Assertion {
		return spec.Sep(spec.AtLeast(s.serving, n), s.unlockPerm.Own(spec.Token(n-s.first)), r)
	}))}
	return s
}

func (s *ticket) perms(tickets spec.TokenSet) spec.Assertion {
	return spec.Sep(s.lockPerm.Own(tickets), s.unlockPerm.Own(tickets))
}

// members reads a value of abandoned. Its high half is the latest member modulo
// 2³², and bit i of its low half stands for the ticket i before that.
func (s *ticket) members(set int64) (tickets spec.TokenSet) {
	latest := s.turn - s.first + int64(int32(set>>32-s.turn))
	for rest := uint32(set); rest != 0; rest &= rest - 1 {
		tickets, _ = spec.Tokens{}.Compose(tickets, spec.Token(latest-int64(bits.TrailingZeros32(rest))))
	}
	return tickets
}

// wait outlines a caller that abandons its own ticket, or skips another's.
func (s *ticket) wait(step *spec.Step) {
	switch {
	case step.Writes(s.abandoned) && step.Reads(s.abandoned):
		if added, grew := (spec.Tokens{}).Remainder(s.members(step.New()), s.members(step.Old())); grew {
			step.Send(s.perms(added))
		}
	case step.Writes(s.serving) && step.Reads(s.serving):
		step.Send(s.unlockPerm.Own(spec.Token(step.Old() - s.first)))
		s.turn = step.New()
	}
}

func (s *ticket) borrow(*spec.Call) spec.Assertion { return s.lock.Borrow(0) }

func (s *ticket) enter(c *spec.Call) spec.Assertion {
	c.Unpack(s.escrow, s.unlocks)
	return s.hold.Of(0)
}

// enterOrLeave requires a caller that fails to have abandoned any ticket that it drew.
func (s *ticket) enterOrLeave(c *spec.Call) spec.Assertion {
	if c.Result(0) != 0 {
		return s.enter(c)
	}
	_, draws := c.LastWrite(s.next)
	_, skips := c.LastWrite(s.serving)
	_, changes := c.LastWrite(s.abandoned)
	if changes != skips+draws {
		return spec.False(spec.Fault{Kind: "lost-ticket", Message: "a call failed and kept a ticket, whose turn can never end"})
	}
	return nil
}

var ticketSpec = spec.Define(spec.Definition[*ticket]{
	Name:     "ticket",
	Allocate: allocateTicket,
	Zero: func(s *ticket) spec.Assertion {
		return spec.Sep(s.lock.Of(0), spec.If(s.startsLocked, s.hold.Of(0)))
	},
	Triples: map[string]spec.Triple[*ticket]{
		"Lock": {
			Text:    "{Lock(t, R)} t.Lock() {Lock(t, R) ∗ hold(t) ∗ R}",
			Pre:     (*ticket).borrow,
			Outline: (*ticket).wait,
			Post:    (*ticket).enter,
		},
		"LockContext": {
			Text:    "{Lock(t, R)} t.LockContext(ctx) {err. Lock(t, R) ∗ (err = nil ? hold(t) ∗ R : emp)}",
			Pre:     (*ticket).borrow,
			Outline: (*ticket).wait,
			Post:    (*ticket).enterOrLeave,
		},
		"TryLock": {
			Text:    "{Lock(t, R)} t.TryLock() {ok. Lock(t, R) ∗ (ok ? hold(t) ∗ R : emp)}",
			Pre:     (*ticket).borrow,
			Outline: (*ticket).wait,
			Post:    (*ticket).enterOrLeave,
		},
		"Unlock": {
			Text:   "{Lock(t, R) ∗ hold(t) ∗ R} t.Unlock() {Lock(t, R)}",
			Pre:    func(s *ticket, c *spec.Call) spec.Assertion { return spec.Sep(s.borrow(c), s.hold.Of(0)) },
			Misuse: unlockWithoutLock,
			Outline: func(s *ticket, step *spec.Step) {
				if step.Writes(s.serving) {
					s.turn, s.unlocks = step.New(), s.unlocks+1
					step.Pack(s.escrow, s.unlocks)
				}
			},
		},
	},
})
