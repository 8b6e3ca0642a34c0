// Package syntax reads the C dialect of herd7's litmus format.
//
// It accepts only tests without loops or pointer values, so every access names
// its location and every thread ends.
package syntax

import (
	"fmt"

	"github.com/fenced-go/fenced/internal/event"
)

// Position is a place in a file. Both numbers count from 1, and a column is one
// character.
type Position struct{ Line, Column int }

// Pos returns p, so that each node which embeds a position can give it.
func (p Position) Pos() Position { return p }

// Error is a fault in a test. Whoever knows the file's name puts it in front.
type Error struct {
	Position
	Message string
}

// Errorf returns an [*Error].
func Errorf(at Position, format string, args ...any) error {
	return &Error{at, fmt.Sprintf(format, args...)}
}

func (e *Error) Error() string { return fmt.Sprintf("%d:%d: %s", e.Line, e.Column, e.Message) }

// Test is a whole file.
type Test struct {
	Name string
	// Wide is set by the line Variant=S128. See [Test.Apply].
	Wide bool
	// Memory has the initial value of every location that the test names.
	Memory  map[string]int64
	Threads []Thread

	// Shown is the list after the word locations.
	Shown []Variable
	// Filter keeps only the executions that satisfy it. It is true if absent.
	Filter     Formula
	Quantifier Quantifier
	Condition  Formula
}

// Thread is one function. Its registers have one scope, whatever the blocks.
type Thread struct {
	Position
	// Registers has the initial value of every register that the test names.
	Registers map[string]int64
	Body      []Statement
}

// Statement is an [*Assign], [*Store], [*Fence], [*If] or [*Discard].
type Statement interface {
	Pos() Position
	statement()
}

type (
	// Assign sets a register.
	Assign struct {
		Position
		Register string
		Value    Expression
	}
	// Store writes memory. The order of *x = v is event.Plain.
	Store struct {
		Position
		Location string
		Value    Expression
		Order    event.Order
	}
	// Fence is atomic_thread_fence.
	Fence struct {
		Position
		Order event.Order
	}
	// If runs Then unless Condition is 0.
	If struct {
		Position
		Condition  Expression
		Then, Else []Statement
	}
	// Discard evaluates an expression for its accesses.
	Discard struct {
		Position
		Value Expression
	}
)

func (*Assign) statement()  {}
func (*Store) statement()   {}
func (*Fence) statement()   {}
func (*If) statement()      {}
func (*Discard) statement() {}

// Expression is a [*Constant], [*Register], [*Load], [*Update],
// [*CompareExchange] or [*Binary].
type Expression interface {
	Pos() Position
	expression()
}

type (
	// Constant is an integer.
	Constant struct {
		Position
		Value int64
	}
	// Register is the value of one.
	Register struct {
		Position
		Name string
	}
	// Load reads memory. The order of *x is event.Plain.
	Load struct {
		Position
		Location string
		Order    event.Order
	}
	// Update is atomic_exchange or an atomic_fetch operation. It gives the old value.
	Update struct {
		Position
		Location string
		// Operator is Replace, Add, Subtract, BitAnd, BitOr or BitXor.
		Operator Operator
		Operand  Expression
		Order    event.Order
	}
	// CompareExchange gives 1 if it succeeds and 0 if not.
	CompareExchange struct {
		Position
		// Expected is a location too. It is read plainly first, and a failure
		// plainly writes there what it saw.
		Location, Expected string
		// Desired makes no access.
		Desired             Expression
		Order, FailureOrder event.Order
		// Weak allows a failure although the values are equal.
		Weak bool
	}
	// Binary also stands for the unary operators: -e is 0-e, !e is e==0, and ~e
	// is e^-1. Only LogicalAnd and LogicalOr order their operands, and skip Right
	// as C does. If both operands of another access memory, they only load.
	Binary struct {
		Position
		Operator    Operator
		Left, Right Expression
	}
)

func (*Constant) expression()        {}
func (*Register) expression()        {}
func (*Load) expression()            {}
func (*Update) expression()          {}
func (*CompareExchange) expression() {}
func (*Binary) expression()          {}

// Quantifier says of which executions the condition must hold.
type Quantifier uint8

// A test without a condition has Forall and true.
const (
	Forall Quantifier = iota
	Exists
	NotExists
)

// InMemory is the Thread of a [Variable] that is a location.
const InMemory = -1

// Variable is a thread's register, or a location.
type Variable struct {
	Thread int
	Name   string
}

// Formula is an [*Equals], [*Same], [*Not], [*And], [*Or] or [*Implies].
type Formula interface{ formula() }

type (
	// Equals compares a final value with a constant.
	Equals struct {
		Variable Variable
		Value    int64
	}
	// Same compares two final values.
	Same struct{ Left, Right Variable }
	// Not negates.
	Not struct{ Operand Formula }
	// And is true if it has no operands.
	And struct{ Operands []Formula }
	// Or is false if it has no operands.
	Or struct{ Operands []Formula }
	// Implies is material implication.
	Implies struct{ Premise, Conclusion Formula }
)

func (*Equals) formula()  {}
func (*Same) formula()    {}
func (*Not) formula()     {}
func (*And) formula()     {}
func (*Or) formula()      {}
func (*Implies) formula() {}
