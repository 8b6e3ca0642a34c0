package litmus

import (
	"maps"
	"slices"

	"github.com/fenced-go/fenced/checker/internal/explore"
	"github.com/fenced-go/fenced/checker/internal/litmus/syntax"
	"github.com/fenced-go/fenced/internal/event"
)

// slot numbers a value of a thread: a register, a constant or a result.
type slot int32

type opcode uint8

const (
	compute    opcode = iota // result = left operator right
	act                      // action, with Operand left and Expected right; result is what it reads
	jumpIfZero               // to target, if left is 0
)

type instruction struct {
	opcode              opcode
	operator            syntax.Operator
	result, left, right slot
	target              int
	action              explore.Action
	at                  syntax.Position
}

// routine is a compiled thread.
type routine struct {
	code []instruction
	// slots are the initial values. The registers come first.
	slots     []int64
	registers map[string]slot
}

// program is a compiled test.
type program struct {
	test      *syntax.Test
	routines  []*routine
	locations map[string]int32
}

type compiler struct {
	*program
	*routine
	sequential bool
	// loads counts those so far in a group of unsequenced ones, or is -1 outside.
	loads int
	// coins are the locations that decide whether weak compare-exchanges fail.
	coins []int32
}

// compile makes every access sequentially consistent if sequential is set.
func compile(test *syntax.Test, sequential bool) *program {
	c := &compiler{program: &program{test: test, locations: map[string]int32{}}, sequential: sequential, loads: -1}
	for i, name := range slices.Sorted(maps.Keys(test.Memory)) {
		c.locations[name] = int32(i)
	}
	for _, thread := range test.Threads {
		c.begin()
		for _, name := range slices.Sorted(maps.Keys(thread.Registers)) {
			c.registers[name] = c.constant(thread.Registers[name])
		}
		c.statements(thread.Body)
	}
	if len(c.coins) > 0 {
		c.begin()
		for _, coin := range c.coins {
			c.act(explore.Action{Kind: explore.Write, Order: event.Relaxed, Location: coin}, c.constant(1))
		}
	}
	return c.program
}

func (c *compiler) begin() {
	c.routine = &routine{registers: map[string]slot{}}
	c.routines = append(c.routines, c.routine)
}

func (c *compiler) constant(value int64) slot {
	c.slots = append(c.slots, value)
	return slot(len(c.slots) - 1)
}

func (c *compiler) compute(at syntax.Position, op syntax.Operator, left, right slot) slot {
	result := c.constant(0)
	c.code = append(c.code, instruction{opcode: compute, operator: op, result: result, left: left, right: right, at: at})
	return result
}

func (c *compiler) move(to, from slot) {
	c.code = append(c.code, instruction{opcode: compute, operator: syntax.Replace, result: to, left: from, right: from})
}

func (c *compiler) act(action explore.Action, operand slot) slot {
	result := c.constant(0)
	c.code = append(c.code, instruction{opcode: act, action: action, result: result, left: operand, right: operand})
	return result
}

func (c *compiler) access(kind explore.Kind, location string, order event.Order) explore.Action {
	return explore.Action{Kind: kind, Order: c.order(order), Location: c.locations[location], Initial: c.test.Memory[location]}
}

func (c *compiler) order(order event.Order) event.Order {
	if c.sequential {
		return event.SeqCst
	}
	return order
}

func (c *compiler) branch(condition slot, then, otherwise func()) {
	skipThen := len(c.code)
	c.code = append(c.code, instruction{opcode: jumpIfZero, left: condition})
	then()
	skipOtherwise := len(c.code)
	c.code = append(c.code, instruction{opcode: jumpIfZero, left: c.constant(0)})
	c.code[skipThen].target = len(c.code)
	otherwise()
	c.code[skipOtherwise].target = len(c.code)
}

func (c *compiler) statements(list []syntax.Statement) {
	for _, s := range list {
		switch s := s.(type) {
		case *syntax.Assign:
			c.move(c.registers[s.Register], c.expression(s.Value))
		case *syntax.Store:
			c.act(c.access(explore.Write, s.Location, s.Order), c.expression(s.Value))
		case *syntax.Fence:
			if !c.sequential {
				c.act(explore.Action{Kind: explore.Fence, Order: s.Order}, c.constant(0))
			}
		case *syntax.If:
			c.branch(c.expression(s.Condition), func() { c.statements(s.Then) }, func() { c.statements(s.Else) })
		case *syntax.Discard:
			c.expression(s.Value)
		}
	}
}

func (c *compiler) expression(e syntax.Expression) slot {
	switch e := e.(type) {
	case *syntax.Constant:
		return c.constant(e.Value)
	case *syntax.Register:
		return c.registers[e.Name]
	case *syntax.Load:
		action := c.access(explore.Read, e.Location, e.Order)
		if c.loads >= 0 {
			action.Unsequenced = uint16(c.loads)
			c.loads++
		}
		return c.act(action, c.constant(0))
	case *syntax.Update:
		return c.update(e)
	case *syntax.CompareExchange:
		return c.compareExchange(e)
	}
	return c.binary(e.(*syntax.Binary))
}

func (c *compiler) binary(e *syntax.Binary) slot {
	if e.Operator == syntax.LogicalAnd || e.Operator == syntax.LogicalOr {
		return c.shortCircuit(e)
	}
	if c.loads < 0 && e.Unsequenced() {
		c.loads = 0
		defer func() { c.loads = -1 }()
	}
	return c.compute(e.Position, e.Operator, c.expression(e.Left), c.expression(e.Right))
}

func (c *compiler) shortCircuit(e *syntax.Binary) slot {
	result, zero := c.constant(0), c.constant(0)
	truth := func(operand syntax.Expression) {
		c.move(result, c.compute(e.Position, syntax.NotEqual, c.expression(operand), zero))
	}
	truth(e.Left)
	if right, nothing := func() { truth(e.Right) }, func() {}; e.Operator == syntax.LogicalAnd {
		c.branch(result, right, nothing)
	} else {
		c.branch(result, nothing, right)
	}
	return result
}

var updateOperators = map[syntax.Operator]explore.Operator{
	syntax.Replace: explore.Swap,
	syntax.Add:     explore.AddInt32, syntax.Subtract: explore.AddInt32,
	syntax.BitAnd: explore.And, syntax.BitOr: explore.Or, syntax.BitXor: explore.Xor,
}

func (c *compiler) update(e *syntax.Update) slot {
	action, operand := c.access(explore.Update, e.Location, e.Order), c.expression(e.Operand)
	action.Operator = updateOperators[e.Operator]
	if e.Operator == syntax.Subtract {
		operand = c.compute(e.Position, syntax.Subtract, c.constant(0), operand)
	}
	if !c.test.Wide || action.Operator != explore.AddInt32 {
		return c.act(action, operand)
	}
	action.Operator = explore.Add
	old := c.act(action, operand)
	c.compute(e.Position, syntax.Add, old, operand) // to notice an overflow
	return old
}

func (c *compiler) compareExchange(e *syntax.CompareExchange) slot {
	desired, result := c.expression(e.Desired), c.constant(0)
	expected := c.act(c.access(explore.Read, e.Expected, event.Plain), desired)
	fail := func(seen slot) {
		c.act(c.access(explore.Write, e.Expected, event.Plain), seen)
		c.move(result, c.constant(0))
	}
	attempt := func(failed func(seen slot)) {
		action := c.access(explore.Update, e.Location, e.Order)
		action.Operator, action.FailureOrder = explore.CompareAndSwap, c.order(e.FailureOrder)
		seen := c.act(action, desired)
		c.code[len(c.code)-1].right = expected
		c.branch(c.compute(e.Position, syntax.Equal, seen, expected), func() { c.move(result, c.constant(1)) }, func() { failed(seen) })
	}
	if !e.Weak {
		attempt(fail)
		return result
	}
	// Only a read can make the explorer branch, so the choice is a read of a hidden
	// location, which a hidden thread sets. One branch has all the failures.
	coin := int32(len(c.locations) + len(c.coins))
	c.coins = append(c.coins, coin)
	c.branch(c.act(explore.Action{Kind: explore.Read, Order: event.Relaxed, Location: coin}, desired),
		func() { attempt(func(seen slot) { c.act(explore.Action{Kind: explore.Cut}, seen) }) },
		func() { fail(c.act(c.access(explore.Read, e.Location, e.FailureOrder), desired)) })
	return result
}
