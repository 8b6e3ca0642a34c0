package builtin

import "github.com/fenced-go/fenced/spec"

var arcUniqueTriples = arcTriples{
	"Unique": {
		Text:    "{ARC(a, v)} a.Unique() {ok. ARC(a, v) ∧ (ok ⇒ a.data ↦1 v)}",
		Pre:     takeHandle,
		Misuse:  usedAfterDrop("Unique"),
		Outline: (*arc).gatherShares,
		Post:    (*arc).keepsHandle,
	},
	"TryUpdate": {
		Text:    "{ARC(a, v)} a.TryUpdate(f) {ok. ARC(a, ok ? f(v) : v)}",
		Pre:     takeHandle,
		Misuse:  usedAfterDrop("TryUpdate"),
		Outline: (*arc).gatherShares,
		Post:    (*arc).keepsHandle,
		OnPanic: takeHandle,
	},
	"TryUnwrap": {
		Text:    "{ARC(a, v)} a.TryUnwrap() {y, ok. ok ? y = v ∧ Uninit(a.data) : ARC(a, v)}",
		Pre:     takeHandle,
		Misuse:  usedAfterDrop("TryUnwrap"),
		Outline: (*arc).sendShare,
		Post: func(s *arc, c *spec.Call) spec.Assertion {
			return spec.Sep(s.unwrapped(c), spec.If(c.Result(1) == 0, takeHandle(s, c)))
		},
	},
	"IntoInner": {
		Text:    "{ARC(a, v)} a.IntoInner() {y, last. last ? y = v ∧ Uninit(a.data) : emp}",
		Pre:     takeHandle,
		Misuse:  droppedTwice,
		Outline: (*arc).sendShare,
		Post:    (*arc).unwrapped,
	},
}

// gatherShares lets the only reference take all of f, and then change the value.
func (s *arc) gatherShares(step *spec.Step) {
	switch {
	case s.updates(step) && step.Old() == 1:
		step.Send(spec.ExistsShare(s.data, s.ghosts))
		s.takesOut = func(f spec.Frac) spec.Frac { return f }
	case step.Writes(s.data):
		s.value = step.New()
	}
}

func (s *arc) keepsHandle(c *spec.Call) spec.Assertion {
	read, _ := c.LastRead(s.count)
	unique := c.Result(0) != 0
	ownsAll := spec.ExistsShare(s.data, func(q spec.Frac) spec.Assertion {
		return spec.Pure(q.Cmp(spec.Whole()) == 0, "a unique owner has acquired all of the data")
	})
	return spec.Sep(
		spec.Pure(unique == (read == 1), "the result is true just when there was one owner and no weak reference"),
		spec.If(unique, ownsAll),
		takeHandle(s, c),
	)
}

func (s *arc) unwrapped(c *spec.Call) spec.Assertion {
	if c.Result(1) == 0 {
		return s.wasLast(c, false)
	}
	return spec.Sep(s.released(c), s.wasLast(c, true), s.returnsValue(c))
}
