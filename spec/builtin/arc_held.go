package builtin

import (
	"slices"

	"github.com/fenced-go/fenced/spec"
)

// arcDeposit is a handle that has moved to the slot at an address.
type arcDeposit struct {
	slot int64
	by   spec.Origin
}

// These are the steps that a slot makes on a block. The slot's own pointer is
// under spec arc-slot.
var arcSlotTriples = arcTriples{
	"Slot.Store": {
		Text: "{ARC(a, v)} a moves to a slot {emp}",
		Pre:  takeHandle,
		Misuse: spec.Fault{
			Kind: "use-after-drop", Message: "a slot was given a handle that had been dropped, or given to a slot already",
		},
		Outline: func(s *arc, step *spec.Step) {
			if s.updates(step) {
				s.slots = append(s.slots, arcDeposit{step.Call().Arg(1), step.Call().Origin()})
				step.Send(spec.ExistsShare(s.data, s.share))
			}
		},
	},
	"Slot.Swap": {
		Text: "{BLOCK} the block leaves a slot {a. ARC(a, v)}",
		Pre:  borrowBlock,
		Outline: func(s *arc, step *spec.Step) {
			i := slices.IndexFunc(s.slots, func(d arcDeposit) bool { return d.slot == step.Call().Arg(0) })
			if s.updates(step) && i >= 0 {
				s.slots = slices.Delete(s.slots, i, i+1)
				s.takeSliver(step)
			}
		},
		Post: giveHandle,
	},
	"Slot.Load": {
		Text:    "{BLOCK} a reader upgrades {a, ok. ok ? ARC(a, v) : emp}",
		Pre:     borrowBlock,
		Outline: (*arc).takeSliver,
		Post: func(s *arc, c *spec.Call) spec.Assertion {
			read, _ := c.LastRead(s.count)
			ok := c.Result(1) != 0
			return spec.Sep(
				spec.Pure(ok == (arcOwners(read) > 0 && arcWeaks(read) > 0), "a reader gets in just when there were owners and weak references"),
				spec.If(ok, giveHandle(s, c)),
			)
		},
	},
}

// These are the steps that a pool makes on a block, which is one object through
// all its lives. The last Drop of each gives IDLE.
var arcPoolTriples = arcTriples{
	"Pool.adopt": {
		Text: "{ARC(a, v)} the block joins a pool {ARC(a, v)}",
		Pre: func(s *arc, c *spec.Call) spec.Assertion {
			s.pooled = true
			return borrowHandle(s, c)
		},
	},
	"Pool.Get": {Text: "{IDLE(v)} p.Get() {a. ARC(a, v)}", Pre: takeIdle, Misuse: notIdle, Post: giveHandle},
	"Pool.Drain": {
		Text: "{IDLE(v)} the block leaves its pool {Uninit(data)}",
		Pre:  takeIdle, Misuse: notIdle, Post: (*arc).released, OnPanic: (*arc).released,
	},
}

var notIdle = spec.Fault{Kind: "double-release", Message: "a pool gave up a value that was not idle"}

func borrowBlock(s *arc, _ *spec.Call) spec.Assertion { return s.block.Borrow(0) }

func takeIdle(s *arc, _ *spec.Call) spec.Assertion { return s.idle.Of(0) }
