package builtin

import (
	"maps"

	"github.com/fenced-go/fenced/spec"
)

// arc follows Doko and Vafeiadis, "Tackling Real-Life Relaxed Concurrency with
// FSL++", section 4, and adds weak references, slots and pools.
//
// The owners hold shares of the data. A drop leaves its share in the count's
// invariant, where they add up to f. Ghost δ tracks the shares that owners still
// hold, and γ the owners themselves, so that at a count of 1 the last owner's
// share and f make up the whole.
//
// Whatever makes a weak reference first adds to f, so that an upgrade can take a
// sliver of it. Ghost ω counts those references. A slot leaves its whole share in f.
type arc struct {
	count, data         spec.Location
	gamma, delta, omega *spec.Ghost[spec.Count]
	handle, weak        spec.Predicate
	block, idle         spec.Predicate
	value               int64
	pooled              bool
	releasedBy          *spec.Origin

	// The witnesses of the invariant: an entry for each of the n slots, and how much
	// of f the update in progress takes out, if any.
	slots    []arcDeposit
	takesOut func(f spec.Frac) spec.Frac
}

func arcOwners(count int64) int64 { return int64(int32(count)) }

func arcWeaks(count int64) int64 { return count >> 32 }

// invariant is, for c owners and w weak references,
//
//	Q(0, 0) = emp
//	Q(0, w) = ω:w⁻
//	Q(c, w) = ∃n, f. data ↦f v ∗ γ:(c−n−1+f)⁻ ∗ δ:(1−f)⁻ ∗ ω:(w−n)⁻
func (s *arc) invariant(count int64) spec.Assertion {
	takesOut, n := s.takesOut, int64(len(s.slots))
	s.takesOut = nil
	weaks := s.omega.Own(spec.Minus(spec.Int(arcWeaks(count) - n)))
	if arcOwners(count) == 0 {
		return spec.If(count != 0, weaks)
	}
	return spec.ExistsShare(s.data, func(f spec.Frac) spec.Assertion {
		if takesOut != nil && f.Sign() > 0 {
			f = f.Sub(takesOut(f))
		}
		return spec.Sep(
			spec.PointsTo(s.data, f, s.value),
			s.gamma.Own(spec.Minus(spec.Int(arcOwners(count)-n-1).Add(f))),
			s.delta.Own(spec.Minus(spec.Whole().Sub(f))),
			weaks,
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
	nobody := spec.Minus(spec.Int(0))
	s := &arc{
		count: a.Atomic("count"),
		data:  a.Cell("data"),
		gamma: spec.NewGhost(a, "γ", spec.Counting{}, nobody),
		delta: spec.NewGhost(a, "δ", spec.Counting{}, nobody),
		omega: spec.NewGhost(a, "ω", spec.Counting{}, nobody),
	}
	s.handle = spec.Predicate{
		Name:     "ARC",
		Body:     always(s.owner()),
		Conflict: spec.Fault{Kind: "use-after-drop", Message: "a handle was dropped or changed while another call was using it"},
		Leak:     spec.Fault{Kind: "leak", Message: "a handle was never dropped, so its value was never released"},
	}
	s.weak = spec.Predicate{
		Name:     "WEAK",
		Body:     always(spec.Sep(spec.U(s.count), s.oneWeak())),
		Conflict: spec.Fault{Kind: "use-after-drop", Message: "a weak reference was dropped while another call was using it"},
		Leak:     spec.Fault{Kind: "leak", Message: "a weak reference was never dropped"},
	}
	// BLOCK is all that a slot's reader starts with, and IDLE all that was allocated.
	s.block = spec.Predicate{Name: "BLOCK", Duplicable: true, Body: always(spec.U(s.count))}
	s.idle = spec.Predicate{Name: "IDLE", Body: func(int64) spec.Assertion {
		return spec.Sep(spec.U(s.count), spec.PointsTo(s.data, spec.Whole(), s.value),
			s.gamma.Own(nobody), s.delta.Own(nobody), s.omega.Own(nobody))
	}}
	a.ForUpdates(s.count, s.invariant)
	return s
}

func borrowHandle(s *arc, c *spec.Call) spec.Assertion { return s.handle.Borrow(c.Arg(0)) }

func takeHandle(s *arc, c *spec.Call) spec.Assertion { return s.handle.Of(c.Arg(0)) }

func giveHandle(s *arc, c *spec.Call) spec.Assertion { return s.handle.Of(c.Result(0)) }

func usedAfterDrop(operation string) spec.Fault {
	return spec.Fault{Kind: "use-after-drop", Message: operation + " was called on a handle that had been dropped"}
}

var droppedTwice = spec.Fault{Kind: "double-release", Message: "a handle was dropped twice; a copy of a handle is not a Clone"}

type arcTriples = map[string]spec.Triple[*arc]

var arcSpec = spec.Define(spec.Definition[*arc]{
	Name:        "arc",
	Allocate:    allocateArc,
	Constructor: "New",
	Triples:     joinArcTriples(arcOwnerTriples, arcUniqueTriples, arcWeakTriples, arcSlotTriples, arcPoolTriples),
	Final: func(s *arc) spec.Assertion {
		if len(s.slots) == 0 {
			return spec.Emp()
		}
		return spec.False(spec.Fault{Kind: "leak", Message: "a slot was never emptied, so its value was never released"}, s.slots[0].by)
	},
})

func joinArcTriples(groups ...arcTriples) arcTriples {
	all := arcTriples{}
	for _, group := range groups {
		maps.Copy(all, group)
	}
	return all
}

var arcOwnerTriples = arcTriples{
	"New": {
		Text: "{emp} New(v) {a. ARC(a, v)}",
		Pre: func(s *arc, c *spec.Call) spec.Assertion {
			s.value = c.Arg(0)
			return spec.Emp()
		},
		Post: func(s *arc, c *spec.Call) spec.Assertion { return spec.Sep(giveHandle(s, c), s.block.Of(0)) },
	},
	"Get": {
		Text:   "{ARC(a, v)} a.Get() {y. y = v ∧ ARC(a, v)}",
		Pre:    borrowHandle,
		Misuse: usedAfterDrop("Get"),
		Post:   (*arc).returnsValue,
	},
	// The update sends nothing. Raising c in γ:(c−n−1+f)⁻ frees the γ:1⁺ that a
	// second owner needs, and ghost state needs no fence.
	"Clone": {
		Text:   "{ARC(a, v)} a.Clone() {b. ARC(a, v) ∗ ARC(b, v)}",
		Pre:    borrowHandle,
		Misuse: usedAfterDrop("Clone"),
		Post:   func(s *arc, c *spec.Call) spec.Assertion { return spec.Split(giveHandle(s, c)) },
	},
	"Drop": {
		Text:    "{ARC(a, v)} a.Drop() {last. last ? Uninit(a.data) : emp}",
		Pre:     takeHandle,
		Misuse:  droppedTwice,
		Outline: (*arc).sendShare,
		Post: func(s *arc, c *spec.Call) spec.Assertion {
			before, _ := c.LastRead(s.count)
			switch last := c.Result(0) != 0; {
			case !last:
				return s.wasLast(c, last)
			case s.pooled && before == 1:
				return s.idle.Of(0)
			default:
				return spec.Sep(s.released(c), s.wasLast(c, last))
			}
		},
		// Only the release function panics, and the value counts as released.
		OnPanic: (*arc).released,
	},
	"Counts": {
		Text:   "{ARC(a, v)} a.Counts() {s, w. ARC(a, v) ∧ s > 0}",
		Pre:    borrowHandle,
		Misuse: usedAfterDrop("Counts"),
		Post:   func(s *arc, c *spec.Call) spec.Assertion { return s.returnsCounts(c, c.Result(0)) },
	},
	"Same": {Text: "{ARC(a, v)} a.Same(b) {ARC(a, v)}", Pre: borrowHandle, Misuse: usedAfterDrop("Same")},
}

func (s *arc) updates(step *spec.Step) bool { return step.Reads(s.count) && step.Writes(s.count) }

// sendShare gives the invariant a dropping owner's share. The last owner keeps
// its data, and gets everyone else's.
func (s *arc) sendShare(step *spec.Step) {
	switch {
	case !s.updates(step):
	case arcOwners(step.Old()) == 1:
		step.Send(spec.ExistsShare(s.data, s.ghosts))
	default:
		step.Send(spec.ExistsShare(s.data, s.share))
	}
}

func (s *arc) returnsValue(c *spec.Call) spec.Assertion {
	return spec.Pure(c.Result(0) == s.value, "the result is the handle's value")
}

func (s *arc) returnsCounts(c *spec.Call, own int64) spec.Assertion {
	read, _ := c.LastRead(s.count)
	return spec.Pure(own > 0 && c.Result(0) == arcOwners(read) && c.Result(1) == arcWeaks(read),
		"the results are one reading of the count, which includes the caller")
}

func (s *arc) wasLast(c *spec.Call, last bool) spec.Assertion {
	before, _ := c.LastRead(s.count)
	return spec.Pure(last == (arcOwners(before) == 1), "the result is true just when there was one owner")
}

func (s *arc) released(c *spec.Call) spec.Assertion {
	if s.releasedBy != nil {
		return spec.False(spec.Fault{Kind: "double-release", Message: "two drops both released the value"}, *s.releasedBy)
	}
	s.releasedBy = new(c.Origin())
	return spec.Uninit(s.data)
}
