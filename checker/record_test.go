//go:build fenced

package checker_test

import (
	"bytes"
	"errors"
	"io"
	"runtime"
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/faa"
)

func TestRecordEndsTheTraceHoweverTheBodyEnds(t *testing.T) {
	for _, c := range []struct {
		name     string
		end      func()
		panicked any
		want     checker.Verdict
	}{
		{"panic", func() { panic("out of luck") }, "out of luck", checker.Undecided},
		{"Goexit", runtime.Goexit, nil, checker.Undecided},
		{"return", func() {}, nil, checker.Holds},
	} {
		var trace bytes.Buffer
		spy := spyOn(t, func(testing.TB) {
			if err := checker.Record(&trace, func() { new(faa.Int64).Add(1); c.end() }); err != nil {
				t.Error(err)
			}
		})
		report, err := checker.Replay(c.name, &trace)
		if err != nil {
			t.Fatal(err)
		}
		if spy.panicked != c.panicked || report.Verdict != c.want || report.Operations["faa"] != 1 {
			t.Errorf("got the panic %v and %v", spy.panicked, report)
		}
	}
}

func TestRecordReturnsTheWritersError(t *testing.T) {
	// The short trace fails in the last flush, and the long one on the way.
	for _, body := range []func(){func() {}, addManyTimes} {
		full := errors.New("disk full")
		reader, writer := io.Pipe()
		reader.CloseWithError(full)
		if err := checker.Record(writer, body); !errors.Is(err, full) {
			t.Errorf("got %v, want %v", err, full)
		}
	}
}
