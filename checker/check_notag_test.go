//go:build !fenced

package checker_test

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/checker"
)

func TestRecordWithoutTheTag(t *testing.T) {
	if err := checker.Record(io.Discard, func() { t.Error("body ran") }); !errors.Is(err, checker.ErrNoTag) {
		t.Errorf("got %v, want ErrNoTag", err)
	}
}

func TestCheckWithoutTheTagSaysWhatToRun(t *testing.T) {
	spy := spyOn(t, func(tb testing.TB) { checker.Check(tb, func() { t.Error("body ran") }) })
	if !spy.stopped || !strings.Contains(spy.failures, "go test -tags fenced") || !strings.Contains(spy.failures, "fenced test") {
		t.Errorf("stopped %v with %q", spy.stopped, spy.failures)
	}
}

func TestExploreWithoutTheTagSaysWhatToRun(t *testing.T) {
	spy := spyOn(t, func(tb testing.TB) { checker.Explore(tb, func() { t.Error("body ran") }) })
	if !spy.stopped || !strings.Contains(spy.failures, "go test -tags fenced") {
		t.Errorf("stopped %v with %q", spy.stopped, spy.failures)
	}
}
