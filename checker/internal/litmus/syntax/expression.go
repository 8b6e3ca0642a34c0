package syntax

import (
	"strings"

	"github.com/fenced-go/fenced/internal/event"
)

var binaryOperators = map[string]struct {
	Operator
	precedence int
}{
	"||": {LogicalOr, 1},
	"&&": {LogicalAnd, 2},
	"|":  {BitOr, 3},
	"^":  {BitXor, 4},
	"&":  {BitAnd, 5},
	"==": {Equal, 6}, "!=": {NotEqual, 6},
	"<": {Less, 7}, "<=": {LessOrEqual, 7}, ">": {Greater, 7}, ">=": {GreaterOrEqual, 7},
	"<<": {ShiftLeft, 8}, ">>": {ShiftRight, 8},
	"+": {Add, 9}, "-": {Subtract, 9},
	"*": {Multiply, 10}, "/": {Divide, 10}, "%": {Remainder, 10},
}

var updates = map[string]Operator{
	"atomic_exchange":  Replace,
	"atomic_fetch_add": Add, "atomic_fetch_sub": Subtract,
	"atomic_fetch_and": BitAnd, "atomic_fetch_or": BitOr, "atomic_fetch_xor": BitXor,
}

var orders = map[string]event.Order{
	"memory_order_relaxed": event.Relaxed,
	"memory_order_acquire": event.Acquire,
	"memory_order_release": event.Release,
	"memory_order_acq_rel": event.AcqRel,
	"memory_order_seq_cst": event.SeqCst,
}

func (p *parser) expression() Expression {
	e := p.operands(1)
	if p.is("?") {
		p.fail(p.token.Position, "the operator ?: is not supported; use if and else")
	}
	return e
}

// operands reads an expression whose operators have at least a precedence.
func (p *parser) operands(precedence int) Expression {
	defer p.unnest(p.depth)
	left := p.unary()
	for op := binaryOperators[p.token.text]; op.precedence >= precedence; op = binaryOperators[p.token.text] {
		p.nest() // a long sum is a deep tree
		at := p.next().Position
		left = p.binary(at, op.Operator, left, p.operands(op.precedence+1))
	}
	return left
}

func (p *parser) binary(at Position, op Operator, left, right Expression) Expression {
	e := &Binary{at, op, left, right}
	if e.Unsequenced() && effectOf(e) == orderedAccesses {
		p.fail(at, "only simple loads may be unsequenced; split this into two statements")
	}
	return e
}

// Unsequenced reports whether both operands access memory, in no order.
func (e *Binary) Unsequenced() bool {
	return e.Operator < LogicalAnd && effectOf(e.Right) > noAccess && effectOf(e.Left) > noAccess
}

type effect uint8

const (
	noAccess effect = iota
	unsequencedLoads
	orderedAccesses
)

func effectOf(e Expression) effect {
	switch e := e.(type) {
	case *Load:
		return unsequencedLoads
	case *Update, *CompareExchange:
		return orderedAccesses
	case *Binary:
		right := effectOf(e.Right)
		if e.Operator >= LogicalAnd && right > noAccess {
			return orderedAccesses
		}
		return max(effectOf(e.Left), right)
	}
	return noAccess
}

func (p *parser) unary() Expression {
	defer p.unnest(p.depth)
	p.nest()
	at := p.token.Position
	p.refusePointer(p.is("&") || p.isParameter())
	switch {
	case p.token.kind == number:
		return &Constant{at, p.integer("")}
	case p.token.kind == word:
		return p.named()
	case p.accept("-"):
		if p.token.kind == number {
			return &Constant{at, p.integer("-")}
		}
		return &Binary{at, Subtract, &Constant{at, 0}, p.unary()}
	case p.accept("+"):
		return p.unary()
	case p.accept("!"):
		return &Binary{at, Equal, p.unary(), &Constant{at, 0}}
	case p.accept("~"):
		return &Binary{at, BitXor, p.unary(), &Constant{at, -1}}
	case p.accept("*"):
		p.countAccess(at)
		return &Load{at, p.location(), event.Plain}
	case p.accept("("):
		if p.atType() {
			p.fail(at, "casts are not supported")
		}
		defer p.expect(")")
		return p.expression()
	}
	p.expected("an expression")
	return &Constant{}
}

// named reads a register or a call.
func (p *parser) named() Expression {
	t := p.token
	name, explicit := strings.CutSuffix(t.text, "_explicit")
	if op, found := updates[name]; found {
		p.openCall()
		defer p.expect(")")
		location := p.location()
		p.expect(",")
		return &Update{t.Position, location, op, p.expression(), p.orderArgument(explicit)}
	}
	switch name {
	case "atomic_load":
		p.openCall()
		defer p.expect(")")
		return &Load{t.Position, p.location(), p.orderArgument(explicit)}
	case "atomic_compare_exchange_strong", "atomic_compare_exchange_weak":
		return p.compareExchange(strings.HasSuffix(name, "weak"), explicit)
	}
	p.next()
	switch _, declared := p.thread.Registers[t.text]; {
	case declared:
		p.refuseArray()
	case t.text == "true":
		return &Constant{t.Position, 1}
	case t.text == "false":
		return &Constant{t.Position, 0}
	case isLinux(t.text):
		p.fail(t.Position, "Linux primitives are not supported, and %s is one", t)
	case name == "atomic_store" || name == "atomic_thread_fence":
		p.fail(t.Position, "%s gives no value", t)
	case p.is("("):
		p.fail(t.Position, "the function %s is not supported", t)
	default:
		p.fail(t.Position, "%s is not a register of P%d, nor an integer type", t, len(p.test.Threads))
	}
	return &Register{t.Position, t.text}
}

func (p *parser) compareExchange(weak, explicit bool) Expression {
	e := &CompareExchange{Position: p.token.Position, Weak: weak}
	p.openCall()
	e.Location = p.location()
	p.expect(",")
	e.Expected = p.location()
	p.expect(",")
	// herd7 would make such an access only on success, unlike C.
	if e.Desired = p.expression(); effectOf(e.Desired) != noAccess {
		p.fail(e.Desired.Pos(), "an access in the new value of a compare-exchange is not supported; load it into a register first")
	}
	e.Order, e.FailureOrder = p.orderArgument(explicit), p.orderArgument(explicit)
	p.expect(")")
	return e
}

func (p *parser) openCall() {
	p.countAccess(p.next().Position)
	p.expect("(")
}

func (p *parser) countAccess(at Position) {
	if p.accesses++; p.accesses > MaxAccesses {
		p.fail(at, "a test may have at most %d accesses and fences", MaxAccesses)
	}
}

func (p *parser) isParameter() bool { return p.parameters[len(p.parameters)-1][p.token.text] }

func (p *parser) location() string {
	defer p.unnest(p.depth)
	if p.nest(); p.accept("(") {
		defer p.expect(")")
		return p.location()
	}
	_, isRegister := p.thread.Registers[p.token.text]
	p.refusePointer(isRegister || p.is("&") || p.is("*"))
	if p.token.kind == word && !p.isParameter() {
		p.fail(p.token.Position, "%s is not a parameter of P%d", p.token, len(p.test.Threads))
	}
	defer p.refuseArray()
	return p.name("a location").text
}

func (p *parser) refuseArray() {
	if p.is("[") {
		p.fail(p.token.Position, "arrays are not supported")
	}
}

func (p *parser) orderArgument(explicit bool) event.Order {
	if !explicit {
		return event.SeqCst
	}
	p.expect(",")
	return p.order()
}

func (p *parser) order() event.Order {
	order, found := orders[p.token.text]
	switch {
	case p.is("memory_order_consume"):
		p.fail(p.token.Position, "memory_order_consume is not supported, since RC11 does not have it; use memory_order_acquire")
	case !found:
		p.expected("a memory order")
	}
	p.next()
	return order
}
