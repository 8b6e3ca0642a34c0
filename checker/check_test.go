//go:build fenced

package checker_test

import (
	"io"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/faa"
	"github.com/fenced-go/fenced/mem"
)

func writeWithAnUndeclaredJoin() {
	var cell mem.Cell[int]
	var writer sync.WaitGroup
	writer.Go(func() { cell.Set(1) })
	writer.Wait()
	cell.Set(2) // the racing write
}

// addManyTimes makes a trace far longer than the buffers that it passes through.
func addManyTimes() {
	var counter faa.Int64
	for range manyAdds {
		counter.Add(1)
	}
}

const manyAdds = 30_000

func TestCheckReplaysWhileTheBodyRuns(t *testing.T) {
	progressed := make(chan struct{})
	noteProgress := sync.OnceFunc(func() { close(progressed) })
	report := checker.Check(t, func() {
		addManyTimes()
		<-progressed
	}, checker.WithProgress(func(int64) { noteProgress() }))
	if report.Name != t.Name() || report.Operations["faa"] != manyAdds {
		t.Errorf("got %v", report)
	}
}

func TestCheckFailsUnlessTheSpecsHold(t *testing.T) {
	for want, body := range map[string]func(){"// the racing write": writeWithAnUndeclaredJoin, "undecided": func() {}} {
		var report *checker.Report
		spy := spyOn(t, func(tb testing.TB) { report = checker.Check(tb, body) })
		if report == nil || !strings.Contains(spy.failures, want) {
			t.Errorf("got the report %v and the failures %q, want %q", report, spy.failures, want)
		}
	}
}

func TestCheckReportsViolationsBeforeACut(t *testing.T) {
	spy := spyOn(t, func(tb testing.TB) {
		checker.Check(tb, func() {
			writeWithAnUndeclaredJoin()
			panic("out of luck")
		})
	})
	if spy.panicked != "out of luck" || !strings.Contains(spy.failures, "data-race") {
		t.Errorf("got the panic %v and the failures %q", spy.panicked, spy.failures)
	}
	spy = spyOn(t, func(tb testing.TB) {
		checker.Check(tb, func() {
			writeWithAnUndeclaredJoin()
			tb.FailNow()
		})
	})
	if !spy.stopped || !strings.Contains(spy.failures, "data-race") {
		t.Errorf("stopped %v with the failures %q", spy.stopped, spy.failures)
	}
}

func TestCheckLetsTheBodySkip(t *testing.T) {
	// Skip ends the goroutine in the same way.
	if spy := spyOn(t, func(tb testing.TB) { checker.Check(tb, runtime.Goexit) }); spy.failures != "" {
		t.Errorf("got the failures %q", spy.failures)
	}
}

func TestCheckFinishesAfterTheReplayGivesUp(t *testing.T) {
	spy := spyOn(t, func(tb testing.TB) { checker.Check(tb, addManyTimes, checker.Only("nonesuch")) })
	if !spy.stopped || !strings.Contains(spy.failures, "nonesuch") {
		t.Errorf("stopped %v with the failures %q", spy.stopped, spy.failures)
	}
}

func TestCheckRefusesAParallelTest(t *testing.T) {
	t.Parallel()
	spy := spyOn(t, func(tb testing.TB) { checker.Check(tb, func() { t.Error("body ran") }) })
	if !spy.stopped || !strings.Contains(spy.failures, "t.Parallel") {
		t.Errorf("stopped %v with the failures %q", spy.stopped, spy.failures)
	}
}

func TestCheckRefusesToNest(t *testing.T) {
	var spy *spyTB
	err := checker.Record(io.Discard, func() {
		spy = spyOn(t, func(tb testing.TB) { checker.Check(tb, func() { t.Error("body ran") }) })
	})
	if err != nil || !strings.Contains(spy.failures, "another recording") {
		t.Errorf("got the error %v and the failures %q", err, spy.failures)
	}
}

func TestCheckSeesTheStartAndJoinOfGo(t *testing.T) {
	report := checker.Check(t, func() {
		var cell mem.Cell[int]
		cell.Set(1)
		checker.Go(func() { cell.Set(cell.Get() + 1) })()
		cell.Set(cell.Get() + 1)
	})
	if report.Goroutines != 2 {
		t.Errorf("got %v", report)
	}
}

func TestCheckSeesNoOrderBetweenTwoCallsOfGo(t *testing.T) {
	spy := spyOn(t, func(tb testing.TB) {
		checker.Check(tb, func() {
			var cell mem.Cell[int]
			written := make(chan struct{})
			waitFirst := checker.Go(func() { cell.Set(1); close(written) })
			<-written
			checker.Go(func() { cell.Set(2) })()
			waitFirst()
		})
	})
	if !strings.Contains(spy.failures, "data-race") {
		t.Errorf("got the failures %q", spy.failures)
	}
}
