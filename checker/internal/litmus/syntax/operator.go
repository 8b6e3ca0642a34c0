package syntax

import (
	"math"
	"math/bits"
)

// Operator combines two values.
type Operator uint8

// Replace gives its right operand. The others are C's.
const (
	Replace Operator = iota
	Add
	Subtract
	Multiply
	Divide
	Remainder
	ShiftLeft
	ShiftRight
	BitAnd
	BitOr
	BitXor
	Equal
	NotEqual
	Less
	LessOrEqual
	Greater
	GreaterOrEqual
	LogicalAnd
	LogicalOr
)

// Apply computes a op b. Like herd7, it wraps at 32 bits whatever type was
// declared. A wide test would wrap at 128, so there a result past 64 bits is an
// error, as are a division by zero and a shift by too much.
func (t *Test) Apply(at Position, op Operator, a, b int64) (int64, error) {
	switch {
	case (op == Divide || op == Remainder) && b == 0:
		return 0, Errorf(at, "an execution divides by zero")
	case (op == ShiftLeft || op == ShiftRight) && (b < 0 || b >= int64(t.bits())):
		return 0, Errorf(at, "an execution shifts a %d-bit value by %d", t.bits(), b)
	}
	result := op.apply(a, b)
	if !t.Wide {
		return int64(int32(result)), nil
	}
	if op.overflows(a, b, result) {
		return 0, Errorf(at, "values past 64 bits are not supported, and an execution computes one")
	}
	return result, nil
}

func (t *Test) bits() int {
	if t.Wide {
		return 64
	}
	return 32
}

func (op Operator) apply(a, b int64) int64 {
	switch op {
	case Replace:
		return b
	case Add:
		return a + b
	case Subtract:
		return a - b
	case Multiply:
		return a * b
	case Divide:
		return a / b
	case Remainder:
		return a % b
	case ShiftLeft:
		return a << b
	case ShiftRight:
		return a >> b
	case BitAnd:
		return a & b
	case BitOr:
		return a | b
	case BitXor:
		return a ^ b
	}
	if op.holds(a, b) {
		return 1
	}
	return 0
}

func (op Operator) holds(a, b int64) bool {
	switch op {
	case Equal:
		return a == b
	case NotEqual:
		return a != b
	case Less:
		return a < b
	case LessOrEqual:
		return a <= b
	case Greater:
		return a > b
	case GreaterOrEqual:
		return a >= b
	case LogicalAnd:
		return a != 0 && b != 0
	}
	return a != 0 || b != 0
}

func (op Operator) overflows(a, b, result int64) bool {
	switch op {
	case Add:
		return (result > a) != (b > 0)
	case Subtract:
		return (result < a) != (b > 0)
	case Multiply:
		unsigned, _ := bits.Mul64(uint64(a), uint64(b))
		return int64(unsigned)-a>>63&b-b>>63&a != result>>63
	case Divide:
		return a == math.MinInt64 && b == -1
	case ShiftLeft:
		return result>>b != a
	}
	return false
}
