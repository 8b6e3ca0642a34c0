package slr

import (
	"errors"
	"fmt"
	"strings"
)

// ErrNoExecution is what [Check] returns when it is given nothing to check.
var ErrNoExecution = errors.New("slr: no execution to check the outline on")

// Error is the first step of an outline that fails.
type Error struct {
	// Execution is the one on which it fails.
	Execution Execution
	// Thread counts from 0. It is -1 for a failure outside the threads.
	Thread int
	// Step is the thread's access, from 1, that fails or that the failing
	// assertion follows. It is 0 before the first.
	Step int
	// Rule is "precondition", "assertion", "postcondition", "invariant", the
	// papers' name of a rule, such as "w-rlx", or "program" if the outline and the
	// execution are not of the same program.
	Rule string
	// Needed is what the rule asks for, and Held is what was there instead.
	Needed, Held string
}

// Error gives the step, what was needed and held, and the execution.
func (e *Error) Error() string {
	var report strings.Builder
	report.WriteString("slr: ")
	if e.Thread >= 0 {
		fmt.Fprintf(&report, "thread %d, step %d: ", e.Thread, e.Step)
	}
	fmt.Fprintf(&report, "%s fails\n  needed: %s\n  held:   %s", e.Rule, e.Needed, e.Held)
	for i, accesses := range e.Execution.Threads {
		fmt.Fprintf(&report, "\n  thread %d:", i)
		for _, a := range accesses {
			fmt.Fprintf(&report, " %v;", a)
		}
	}
	return report.String()
}

// place is the Thread and Step of an Error.
type place struct{ thread, step int }

var nowhere = place{thread: -1}

func (at place) fail(rule, needed, held string) *Error {
	return &Error{Thread: at.thread, Step: at.step, Rule: rule, Needed: needed, Held: held}
}
