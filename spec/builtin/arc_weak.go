package builtin

import "github.com/fenced-go/fenced/spec"

// A weak reference has no share of the data:
//
//	WEAK(w, v) = U(count, Q) ∗ ω:1⁺
var arcWeakTriples = arcTriples{
	"Downgrade": {
		Text:   "{ARC(a, v)} a.Downgrade() {w. ARC(a, v) ∗ WEAK(w, v)}",
		Pre:    borrowHandle,
		Misuse: usedAfterDrop("Downgrade"),
		Outline: func(s *arc, step *spec.Step) {
			if s.updates(step) {
				step.Send(spec.Split(spec.ExistsShare(s.data, func(q spec.Frac) spec.Assertion {
					return spec.Sep(spec.PointsTo(s.data, q, s.value), s.delta.Own(spec.Plus(q)))
				})))
			}
		},
		Post: giveWeak,
	},
	"Upgrade": {
		Text:    "{WEAK(w, v)} w.Upgrade() {a, ok. WEAK(w, v) ∗ (ok ? ARC(a, v) : emp)}",
		Pre:     borrowWeak,
		Misuse:  usedAfterDrop("Upgrade"),
		Outline: (*arc).takeSliver,
		Post: func(s *arc, c *spec.Call) spec.Assertion {
			read, _ := c.LastRead(s.count)
			ok := c.Result(1) != 0
			return spec.Sep(spec.Pure(ok == (arcOwners(read) > 0), "an upgrade succeeds just when there was an owner"),
				spec.If(ok, giveHandle(s, c)))
		},
	},
	"Weak.Clone": {
		Text:   "{WEAK(w, v)} w.Clone() {x. WEAK(w, v) ∗ WEAK(x, v)}",
		Pre:    borrowWeak,
		Misuse: usedAfterDrop("Weak.Clone"),
		Post:   giveWeak,
	},
	"Weak.Drop": {
		Text:   "{WEAK(w, v)} w.Drop() {emp}",
		Pre:    func(s *arc, c *spec.Call) spec.Assertion { return s.weak.Of(c.Arg(0)) },
		Misuse: droppedTwice,
		Outline: func(s *arc, step *spec.Step) {
			if s.updates(step) {
				step.Send(s.oneWeak())
			}
		},
		Post: func(s *arc, c *spec.Call) spec.Assertion {
			before, _ := c.LastRead(s.count)
			after, writes := c.LastWrite(s.count)
			return spec.Pure(writes == 1 && arcWeaks(after) == arcWeaks(before)-1, "there is one weak reference fewer")
		},
	},
	"Weak.Counts": {
		Text:   "{WEAK(w, v)} w.Counts() {s, n. WEAK(w, v) ∧ n > 0}",
		Pre:    borrowWeak,
		Misuse: usedAfterDrop("Weak.Counts"),
		Post:   func(s *arc, c *spec.Call) spec.Assertion { return s.returnsCounts(c, c.Result(1)) },
	},
	"Weak.Same": {Text: "{WEAK(w, v)} w.Same(x) {WEAK(w, v)}", Pre: borrowWeak, Misuse: usedAfterDrop("Weak.Same")},
}

func (s *arc) oneWeak() spec.Assertion { return s.omega.Own(spec.Plus(spec.Whole())) }

func borrowWeak(s *arc, c *spec.Call) spec.Assertion { return s.weak.Borrow(c.Arg(0)) }

func giveWeak(s *arc, c *spec.Call) spec.Assertion { return s.weak.Of(c.Result(0)) }

// takeSliver gets a new owner its share out of f.
func (s *arc) takeSliver(step *spec.Step) {
	if s.updates(step) {
		s.takesOut = spec.Frac.Sliver
	}
}
