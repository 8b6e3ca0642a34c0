package promising

import "github.com/fenced-go/fenced/checker/internal/litmus/syntax"

var updateNames = map[syntax.Operator]string{
	syntax.Replace: "atomic_exchange", syntax.Add: "atomic_fetch_add", syntax.Subtract: "atomic_fetch_sub",
	syntax.BitAnd: "atomic_fetch_and", syntax.BitOr: "atomic_fetch_or", syntax.BitXor: "atomic_fetch_xor",
}

func constant(value int64) expression { return func([]int64) (int64, error) { return value, nil } }

func register(n int) expression {
	return func(registers []int64) (int64, error) { return registers[n], nil }
}

func (c *compiler) temporary() int {
	c.initial = append(c.initial, 0)
	return len(c.initial) - 1
}

// expression emits the loads of e, and returns what is left to compute.
func (c *compiler) expression(e syntax.Expression) expression {
	switch e := e.(type) {
	case *syntax.Constant:
		return constant(e.Value)
	case *syntax.Register:
		return register(number(c.names, e.Name))
	case *syntax.Load:
		kind, target := loadKinds[e.Order], c.temporary()
		if kind == 0 {
			c.refuse(e.Position, orderNames[e.Order]+" loads")
		}
		c.loadCount++
		c.emit(instruction{operation: access, kind: kind, location: number(c.locations, e.Location), target: target})
		return register(target)
	case *syntax.Binary:
		if e.Operator == syntax.LogicalAnd || e.Operator == syntax.LogicalOr {
			return c.shortCircuit(e)
		}
		return c.arithmetic(e)
	case *syntax.Update:
		c.refuse(e.Position, "read-modify-writes ("+updateNames[e.Operator]+")")
	case *syntax.CompareExchange:
		c.refuse(e.Position, "read-modify-writes (atomic_compare_exchange)")
	default:
		c.refuse(e.Pos(), "this expression")
	}
	return constant(0)
}

func (c *compiler) arithmetic(e *syntax.Binary) expression {
	before := c.loadCount
	left := c.expression(e.Left)
	between := c.loadCount
	right := c.expression(e.Right)
	// A thread of the machine is a sequence, and picking an order would hide outcomes.
	if before < between && between < c.loadCount {
		c.refuse(e.Position, "unsequenced loads (two in one expression)")
	}
	return c.apply(e.Position, e.Operator, left, right)
}

func (c *compiler) shortCircuit(e *syntax.Binary) expression {
	result := c.temporary()
	set := func(operand syntax.Expression) {
		truth := c.apply(e.Position, syntax.NotEqual, c.expression(operand), constant(0))
		c.emit(instruction{operation: assign, target: result, operand: truth})
	}
	set(e.Left)
	undecided := register(result)
	if e.Operator == syntax.LogicalOr {
		undecided = c.apply(e.Position, syntax.Equal, undecided, constant(0))
	}
	land := c.skipUnless(undecided)
	set(e.Right)
	land()
	return register(result)
}

func (c *compiler) apply(at syntax.Position, op syntax.Operator, left, right expression) expression {
	return func(registers []int64) (int64, error) {
		a, err := left(registers)
		if err != nil {
			return 0, err
		}
		b, err := right(registers)
		if err != nil {
			return 0, err
		}
		return c.test.Apply(at, op, a, b)
	}
}
