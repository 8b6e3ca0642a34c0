package litmus

import (
	"slices"

	"github.com/fenced-go/fenced/checker/internal/explore"
)

// machine runs a program's threads for one worker.
type machine struct {
	*program
	slots [][]int64 // by thread
}

func newMachine(p *program) machine {
	m := machine{program: p}
	for _, r := range p.routines {
		m.slots = append(m.slots, slices.Clone(r.slots))
	}
	return m
}

// run takes a thread from its start through its events in g, and sets *next to
// what it does then. Threads are so short that keeping their states would not pay.
func (m *machine) run(g *explore.Graph, thread int, next *explore.Action) error {
	r, slots, events := m.routines[thread], m.slots[thread], g.Events(thread)
	copy(slots, r.slots[:len(r.registers)])
	for pc := 0; pc < len(r.code); {
		in := &r.code[pc]
		pc++
		switch in.opcode {
		case compute:
			value, err := m.test.Apply(in.at, in.operator, slots[in.left], slots[in.right])
			if err != nil {
				return err
			}
			slots[in.result] = value
		case jumpIfZero:
			if slots[in.left] == 0 {
				pc = in.target
			}
		case act:
			if len(events) == 0 {
				*next = in.action
				next.Operand, next.Expected = slots[in.left], slots[in.right]
				return nil
			}
			slots[in.result], events = g.At(events[0]).Value, events[1:]
			if in.action.Kind == explore.Update && len(events) > 0 && g.At(events[0]).Continues {
				events = events[1:]
			}
		}
	}
	return nil
}
