package checker

import (
	"errors"
	"fmt"
	"io"

	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/trace"
)

// InputError is a fault in a trace.
type InputError struct {
	Name  string
	Line  int64
	Cause error
}

func (e *InputError) Error() string { return fmt.Sprintf("%s:%d: %v", e.Name, e.Line, e.Cause) }

func (e *InputError) Unwrap() error { return e.Cause }

// Replay checks the trace that it reads from input.
func Replay(name string, input io.Reader, options ...Option) (*Report, error) {
	report := &Report{Name: name, Gaps: []string{"no check ran"}}
	reader, err := trace.NewReader(input)
	for e := new(event.Event); err == nil; report.Events++ {
		err = reader.Next(e)
	}
	if fault, ok := errors.AsType[*trace.Error](err); ok {
		return nil, &InputError{name, fault.Line, fault.Cause}
	}
	return report, nil
}
