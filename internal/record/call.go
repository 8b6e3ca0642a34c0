package record

import (
	"math/rand/v2"
	"runtime"

	"github.com/fenced-go/fenced/internal/event"
)

// Two calls that must not overlap are caught only if they do. Yielding inside
// a call makes that likely: always in a short run, and often in a long one.
const (
	callsThatAllYield = 4096
	callsPerYield     = 16
)

// Call is an operation in progress. The zero Call records nothing.
type Call struct {
	session *Session
	object  *life // stays alive until the return is in the trace
	thread  int64
	steered Steered
}

// Begin reports the call of an operation on structure.
func Begin(structure Operand, spec, operation string, args []Operand) Call {
	if structure.address == nil {
		return Call{}
	}
	if t := Steering(); t != nil {
		t.Begin(structure, spec, operation, values(args))
		return Call{steered: t}
	}
	fields := structure.shape.fields()
	from := callOrigin()
	e := event.Event{Kind: event.Call, Name: operation, Operands: values(args)}

	lock.Lock()
	s := current
	if s == nil {
		lock.Unlock()
		return Call{}
	}
	object := s.object(structure.address, fields, spec)
	e.ID = object.id
	s.attribute(&e, from)
	s.emit(&e)
	s.calls++
	yield := s.calls <= callsThatAllYield || rand.Uint32N(callsPerYield) == 0
	lock.Unlock()

	if yield {
		runtime.Gosched()
	}
	return Call{session: s, object: object, thread: e.Thread}
}

// End reports that the operation returned results, or that it is unwinding.
func (c Call) End(results []Operand) {
	if c.steered != nil {
		c.steered.End(values(results), !unwinding())
	}
	if c.session == nil {
		return
	}
	e := event.Event{Kind: event.Unwind, Thread: c.thread}
	if !unwinding() {
		e.Kind, e.Operands = event.Return, values(results)
	}
	lock.Lock()
	defer lock.Unlock()
	c.session.emit(&e)
	runtime.KeepAlive(c.object)
}

// unwinding reports whether the runtime, and not a return, runs the deferred
// End. Asking recover would change how the panic prints.
func unwinding() bool {
	const deferrer = 4 // above Callers, this function, Call.End and mem.Call.End
	var pc [1]uintptr
	if runtime.Callers(deferrer, pc[:]) == 0 {
		return false
	}
	name := runtime.FuncForPC(pc[0] - 1).Name()
	return name == "runtime.gopanic" || name == "runtime.Goexit"
}

func values(operands []Operand) []int64 {
	all := make([]int64, len(operands))
	for i, operand := range operands {
		all[i] = operand.value()
	}
	return all
}
