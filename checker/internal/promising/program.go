package promising

import (
	"slices"

	"github.com/fenced-go/fenced/spec/slr"
)

// program is a test with numbered locations and registers, and flat code.
type program struct {
	locations []string
	initial   []int64
	threads   []*code
}

// code is one thread's. Its jumps all go forward.
type code struct {
	number       int
	instructions []instruction
	// names are those of the test's registers. Temporaries follow them.
	names   []string
	initial []int64
	// lastLoadBeforeStore has, by location, the last load that some store follows.
	lastLoadBeforeStore map[int]int
}

type operation uint8

const (
	assign operation = iota
	jumpIfZero
	access
)

type instruction struct {
	operation
	kind     slr.Kind
	location int
	// target is the register to set, or the instruction to jump to.
	target int
	// operand is nil for a load.
	operand expression
	ahead   ahead
}

// ahead says what the code has from some instruction on, whatever the branches.
type ahead struct {
	store, relaxedStore, loadThenRelaxedStore bool
}

type expression func(registers []int64) (int64, error)

func (i *instruction) loads() bool { return i.kind == slr.Load || i.kind == slr.LoadAcquire }

// local is the part of a thread that memory does not see.
type local struct {
	code      *code
	counter   int
	registers []int64
	// operand is the value of the next access, if that is a store.
	operand int64
	// fault stops the thread, as after a division by zero.
	fault error
}

// next returns the thread's next access, or nil if it has stopped.
func (l *local) next() *instruction {
	if l.fault != nil || l.counter == len(l.code.instructions) {
		return nil
	}
	return &l.code.instructions[l.counter]
}

// after returns l once its next access has read or written value.
func (l local) after(value int64) local {
	l.registers = slices.Clone(l.registers)
	if i := l.next(); i.loads() {
		l.registers[i.target] = value
	}
	l.counter++
	return l.settled()
}

// settled runs l up to its next access. No other thread can tell when it does.
func (l local) settled() local {
	for i := l.next(); i != nil && !i.loads(); i = l.next() {
		l.operand, l.fault = i.operand(l.registers)
		switch {
		case l.fault != nil || i.operation == access:
			return l
		case i.operation == assign:
			l.registers[i.target] = l.operand
		case l.operand == 0:
			l.counter = i.target
			continue
		}
		l.counter++
	}
	return l
}
