package mem

import "github.com/fenced-go/fenced/internal/hook"

// Checked reports whether the build has the tag fenced. Code under
// "if mem.Checked" costs nothing in other builds, not even inlining budget.
const Checked = hook.Enabled

// Call is an operation in progress. See [Begin].
type Call struct{ call hook.Call }

// Operand is an argument or result of an operation. See [Var].
type Operand struct{ operand hook.Operand }

// Var names the variable that holds an argument or a result. [Begin] and
// [Call.End] read it when they run, so a deferred End sees named results.
//
// A spec sees an integer as itself, a bool as 0 or 1, a pointer as its address,
// and anything else as a hash of its bytes. A [Cell]'s values look the same.
func Var[T any](variable *T) Operand { return Operand{hook.Var(variable)} }

// Begin marks the start of an operation, so that the checker can hold it to its
// triple in the named spec. It belongs at the top of the method:
//
//	if mem.Checked {
//		defer mem.Begin(m, "mailbox", "Send", mem.Var(&v)).End(mem.Var(&ok))
//	}
//
// S is a struct. The spec governs its fields that have a tag such as
// `fenced:"name"`; there must be at least one. Each is an atomic or a [Cell],
// or a slice or array of them whose length is fixed before the first Begin.
// It may also be a struct, or a slice or array of structs, with tagged atomics
// and cells: the spec then knows them as "name.member".
// A nil structure records nothing.
func Begin[S any](structure *S, spec, operation string, args ...Operand) Call {
	if !Checked {
		return Call{}
	}
	return Call{hook.Begin(structure, spec, operation, unwrap(args))}
}

// End marks the return of the operation. Defer it directly: it then tells a
// return from a panic.
func (c Call) End(results ...Operand) {
	if Checked {
		c.call.End(unwrap(results))
	}
}

func unwrap(operands []Operand) []hook.Operand {
	inner := make([]hook.Operand, len(operands))
	for i, o := range operands {
		inner[i] = o.operand
	}
	return inner
}
