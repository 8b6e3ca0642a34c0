//go:build fenced

package hook

import (
	"unsafe"

	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/record"
)

// Enabled reports whether the build has the tag fenced.
const Enabled = true

type (
	// Atomic is the identity that an atomic variable carries as its first field.
	Atomic = record.Atomic
	// Plain is the identity that a cell carries as its first field.
	Plain = record.Plain
	// Edge is the identity of a declared synchronization.
	Edge = record.Edge
	// Step is an access in progress. The instruction runs, then Done.
	Step = record.Step
	// Call is an operation in progress.
	Call = record.Call
	// Operand is a variable that holds an argument or a result.
	Operand = record.Operand
)

func init() { record.StartFromEnvironment() }

// Access opens an atomic load, store or update of *word.
func Access[T any](at *Atomic, word *T, kind event.Kind, order event.Order) Step {
	return record.Access(&at.Location, Var(word), kind, order)
}

// CompareAndSwap opens an update of *word if it holds old, and a load otherwise.
func CompareAndSwap[T comparable](at *Atomic, word *T, old T, success, failure event.Order) Step {
	return record.CompareAndSwap(&at.Location, Var(word), Var(&old), success, failure)
}

// AccessPlain opens a read or write of *data. Kind Clear reads and then empties it.
func AccessPlain[T any](at *Plain, data *T, kind event.Kind) Step {
	return record.Access(&at.Location, Var(data), kind, event.Plain)
}

// Fence reports a fence.
func Fence(order event.Order) { record.Fence(order) }

// Synchronize reports one end of a declared edge.
func Synchronize(at *Edge, kind event.Kind) { record.Synchronize(at, kind) }

// Var names a variable whose value is read later.
func Var[T any](variable *T) Operand {
	return record.NewOperand(unsafe.Pointer(variable), record.TypeOf[T]())
}

// Begin reports the call of an operation on *structure.
func Begin[S any](structure *S, spec, operation string, args []Operand) Call {
	return record.Begin(Var(structure), spec, operation, args)
}
