//go:build fenced

package mailbox_test

import "github.com/fenced-go/fenced/spec"

// state is what the spec keeps for each mailbox.
//
//	Q(v)     = if v then letter ↦1 sent else emp
//	Sender   = Rel(ready, Q) ∗ Uninit(letter)
//	Receiver = Acq(ready, Q) ∗ Init(ready)
type state struct {
	letter           spec.Location
	sender, receiver spec.Predicate
	sent             int64
}

func allocate(a *spec.Allocation) *state {
	ready := a.Atomic("ready")
	s := &state{letter: a.Cell("letter")}
	a.ForLoads(ready, func(v int64) spec.Assertion {
		return spec.If(v != 0, spec.PointsTo(s.letter, spec.Whole(), s.sent))
	})
	a.Establish(ready)
	s.sender = spec.Predicate{Name: "Sender", Body: func(int64) spec.Assertion {
		return spec.Sep(spec.Rel(ready), spec.Uninit(s.letter))
	}}
	s.receiver = spec.Predicate{Name: "Receiver", Body: func(int64) spec.Assertion {
		return spec.Sep(spec.Acq(ready, 0), spec.Init(ready))
	}}
	return s
}

var mailboxSpec = spec.Define(spec.Definition[*state]{
	Name:     "mailbox",
	Allocate: allocate,
	Zero:     func(s *state) spec.Assertion { return spec.Sep(s.sender.Of(0), s.receiver.Of(0)) },
	Triples: map[string]spec.Triple[*state]{
		"Send": {
			Text: "{Sender(m)} m.Send(x) {emp}",
			Pre: func(s *state, c *spec.Call) spec.Assertion {
				s.sent = c.Arg(0)
				return s.sender.Of(0)
			},
			Misuse: spec.Fault{Kind: "second-letter", Message: "a mailbox takes only one letter"},
		},
		"TryReceive": {
			Text: "{Receiver(m)} m.TryReceive() {x, ok. ok ? x is the letter : Receiver(m)}",
			Pre:  func(s *state, _ *spec.Call) spec.Assertion { return s.receiver.Of(0) },
			Post: func(s *state, c *spec.Call) spec.Assertion {
				if c.Result(1) == 0 {
					return s.receiver.Of(0)
				}
				return spec.Sep(spec.Uninit(s.letter), spec.Pure(c.Result(0) == s.sent, "the result is the letter"))
			},
		},
	},
})
