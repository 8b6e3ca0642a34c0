// Package checktest helps this module's tests to run the checker.
package checktest

import (
	"bytes"
	"slices"
	"testing"

	"github.com/fenced-go/fenced/checker"
)

// Record returns the trace of body.
func Record(t *testing.T, body func()) *bytes.Buffer {
	t.Helper()
	var trace bytes.Buffer
	if err := checker.Record(&trace, body); err != nil {
		t.Fatal(err)
	}
	return &trace
}

// Run records and replays body, whatever the verdict.
func Run(t *testing.T, body func(), options ...checker.Option) *checker.Report {
	t.Helper()
	report, err := checker.Replay(t.Name(), Record(t, body), options...)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// Kinds returns the kinds of a report's violations, sorted and each once.
func Kinds(report *checker.Report) []string {
	var kinds []string
	for _, violation := range report.Violations {
		kinds = append(kinds, violation.Kind)
	}
	slices.Sort(kinds)
	return slices.Compact(kinds)
}

// Expect fails t unless the report has just the given kinds of violation, or
// holds if none is given.
func Expect(t *testing.T, report *checker.Report, kinds ...string) {
	t.Helper()
	verdict := checker.Holds
	if len(kinds) > 0 {
		verdict = checker.Violated
	}
	if report.Verdict != verdict || !slices.Equal(Kinds(report), slices.Sorted(slices.Values(kinds))) {
		t.Fatalf("want %v %v, got:\n%v", verdict, kinds, report)
	}
}

// Elsewhere runs f to its end in another goroutine. The checker sees neither the
// start nor the join.
func Elsewhere(f func()) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		f()
	}()
	<-done
}

// Recovering runs f, and ignores a panic.
func Recovering(f func()) {
	defer func() { _ = recover() }()
	f()
}
