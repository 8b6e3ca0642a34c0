//go:build !fenced

package hook

import "github.com/fenced-go/fenced/internal/event"

// Enabled reports whether the build has the tag fenced.
const Enabled = false

// These take no space in this build. See on.go for what they are.
type (
	Atomic  struct{}
	Plain   struct{}
	Edge    struct{}
	Step    struct{}
	Call    struct{}
	Operand struct{}
)

// What follows only lets the dead branches compile.

type Operation uint8

const (
	Store Operation = iota
	Swap
	Add
	Park
	TryPark
	Unpark
)

func Load[T Word](*Atomic, *T, event.Order) Step { return Step{} }

func Modify[T Word](*Atomic, *T, Operation, T, event.Order) Step { return Step{} }

func CompareAndSwap[T Word](*Atomic, *T, T, T, event.Order, event.Order) Step { return Step{} }

func Signal(*Atomic, *uint32, Operation) bool { return false }

func Steered() bool { return false }

func AccessPlain[T any](*Plain, *T, event.Kind) Step { return Step{} }

func Fence(event.Order) {}

func Synchronize(*Edge, event.Kind) {}

func Var[T any](*T) Operand { return Operand{} }

func Begin[S any](*S, string, string, []Operand) Call { return Call{} }

func (Step) Done() {}

func (Call) End([]Operand) {}
