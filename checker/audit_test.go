//go:build fenced

package checker_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/spinlock"
)

var inThisFile = checker.InPackages("github.com/fenced-go/fenced/checker_test")

// expectAudit audits test, and compares the verdict and the beginnings of the rows.
func expectAudit(t *testing.T, test func(testing.TB), options []checker.Option, verdict checker.Verdict, rows ...string) (a *checker.OrderAudit) {
	t.Helper()
	spy := spyOn(t, func(t testing.TB) { a = checker.Audit(t, test, options...) })
	if a == nil || a.Verdict != verdict || len(a.Orders) != len(rows) {
		t.Fatalf("want %v with %d rows, got:\n%v\n%s %v", verdict, len(rows), a, spy.failures, spy.panicked)
	}
	for i, o := range a.Orders {
		if got := fmt.Sprintf("%s %s>%s %s: %s", o.Access, o.Order, o.Weakened, o.Result, o.Reason); !strings.HasPrefix(got, rows[i]) {
			t.Errorf("row %d is %q, want %q", i, got, rows[i])
		}
	}
	if want := "\n" + a.String() + "\n"; verdict == checker.Holds && spy.Failed() || verdict != checker.Holds && spy.failures != want {
		t.Errorf("the verdict is %v, and the test's failures are:\n%s", verdict, spy.failures)
	}
	return a
}

func here(options ...checker.Option) []checker.Option { return append(options, inThisFile) }

func exploring(body func(), options ...checker.Option) func(testing.TB) {
	return func(t testing.TB) { checker.Explore(t, body, options...) }
}

// handOver passes a cell from one goroutine to another, if receive says so.
func handOver(send func(*mem.Int64), receive func(*mem.Int64) bool) func() {
	return func() {
		var flag mem.Int64
		var data mem.Cell[int]
		all(func() { data.Set(1); send(&flag) }, func() {
			if receive(&flag) {
				data.Get()
			}
		})
	}
}

func releaseFlag(flag *mem.Int64) { flag.Store(1, mem.Release) }

func acquireFlag(flag *mem.Int64) bool { return flag.Load(mem.Acquire) == 1 }

func TestAuditShowsThatOrdersAreNeeded(t *testing.T) {
	saved := filepath.Join(t.TempDir(), "failure.jsonl")
	a := expectAudit(t, exploring(handOver(releaseFlag, acquireFlag), checker.SaveFailure(saved)), here(), checker.Holds,
		"store Release>Relaxed needed: data-race", "load Acquire>Relaxed needed: data-race")
	if full := a.Orders[0].String(); !strings.Contains(full, "(relaxed)") || !strings.Contains(full, "data.Get()") || strings.Contains(full, "Rerun") {
		t.Errorf("want the weakened execution, and no token:\n%s", full)
	}
	if want := fmt.Sprintf("audit_test.go:%d  store   Release  Relaxed   needed: data-race in %s\n", a.Orders[0].Line, t.Name()); !strings.Contains(a.String(), want) {
		t.Errorf("no %q in:\n%v", want, a)
	}
	if _, err := os.Stat(saved); err == nil {
		t.Error("a weakened run was saved")
	}
}

func TestAuditTakesEveryStepDown(t *testing.T) {
	expectAudit(t, exploring(handOver(func(flag *mem.Int64) {
		mem.Fence(mem.SeqCst)
		flag.Store(1, mem.SeqCst)
	}, func(flag *mem.Int64) bool {
		flag.Load(mem.SeqCst)
		flag.CompareAndSwap(2, 3, mem.SeqCst, mem.SeqCst)
		mem.Fence(mem.Release)
		return flag.Add(0, mem.AcqRel) == 1
	})), here(), checker.Violated,
		"fence SeqCst>AcqRel can be weaker", "store SeqCst>Release can be weaker", "load SeqCst>Acquire can be weaker",
		"update SeqCst>AcqRel can be weaker", "failed CAS SeqCst>Acquire can be weaker", "fence Release>removed can be weaker",
		"update AcqRel>Acquire can be weaker", "update AcqRel>Release needed: data-race")
}

func TestAuditReadsWhyAnOrderStays(t *testing.T) {
	expectAudit(t, exploring(func() {
		var x mem.Int64
		// Receives nothing yet. Stays: a later
		// version publishes data.
		x.Load(mem.Acquire)
		x.Load(mem.Acquire) // Stays: on the line
	}), here(), checker.Holds, "load Acquire>Relaxed stays: a later version publishes data.", "load Acquire>Relaxed stays: on the line")

	const unexplained = "load Acquire>Relaxed can be weaker"
	expectAudit(t, exploring(func() {
		var x mem.Int64
		x.Load(mem.Relaxed) // Stays: about its own line
		x.Load(mem.Acquire)
		// Stays: too far above

		x.Load(mem.Acquire)
		x.Load(mem.Acquire) // Stays:
		_, _ = x.Load(mem.Acquire), "// Stays: in a string"
	}), here(), checker.Violated, unexplained, unexplained, unexplained, unexplained)
}

func TestAuditCountsEveryFailureOfTheTest(t *testing.T) {
	buffering := storeBuffering(mem.Relaxed, func() { mem.Fence(mem.SeqCst) }, mem.Relaxed)
	for name, fail := range map[string]func(testing.TB){
		"Errorf": func(t testing.TB) { t.Errorf("saw %s", "00") },
		"Fatal":  func(t testing.TB) { t.Fatal("saw 00") },
	} {
		t.Run(name+" in the body", func(t *testing.T) {
			expectAudit(t, func(t testing.TB) {
				// A wrapper must not hide the audit from Explore.
				checker.Explore(struct{ testing.TB }{t}, func() {
					if buffering() == "00" {
						fail(t)
					}
				})
			}, here(), checker.Holds, "fence SeqCst>AcqRel needed: test-failed")
		})
	}
	for name, fail := range map[string]func(testing.TB){
		"Fatalf":  func(t testing.TB) { t.Fatalf("saw %s", "00\x1b") },
		"panic":   func(testing.TB) { panic("saw 00\x1b") },
		"Cleanup": func(t testing.TB) { t.Cleanup(func() { t.Error("saw 00\x1b") }) },
	} {
		t.Run(name+" afterwards", func(t *testing.T) {
			a := expectAudit(t, func(t testing.TB) {
				seen := map[string]bool{}
				if checker.Explore(t, func() { seen[buffering()] = true }); seen["00"] {
					fail(t)
				}
			}, here(), checker.Holds, "fence SeqCst>AcqRel needed: assertion")
			if !strings.Contains(a.Orders[0].String(), `saw 00\x1b`) {
				t.Error(a.Orders[0])
			}
		})
	}
}

func TestAuditDoesNotBlameAWeakeningForATestThatCannotRunTwice(t *testing.T) {
	runs := 0
	expectAudit(t, func(t testing.TB) {
		checker.Explore(t, func() { acquireFlag(new(mem.Int64)) })
		if runs++; runs > 1 {
			t.Error("ran before")
		}
	}, here(), checker.Undecided, "load Acquire>Relaxed undecided: run again with nothing weakened")
}

func TestAuditPrefersHarmToAFailedProof(t *testing.T) {
	// The lock guards data only in the executions that this goroutine enters first.
	locking := func(guardedAfter int64) func(testing.TB) {
		return exploring(func() {
			var m spinlock.Mutex
			var first mem.Int64
			var data mem.Cell[int]
			each(2, func(i int) {
				if m.TryLock() {
					if first.CompareAndSwap(0, int64(i+1), mem.Relaxed, mem.Relaxed); first.Load(mem.Relaxed) == guardedAfter {
						data.Set(i)
					}
					m.Unlock()
				}
			})
		})
	}
	inLock := []checker.Option{checker.InPackages("github.com/fenced-go/fenced/spinlock")}
	expectAudit(t, locking(0), inLock, checker.Holds, "store Release>Relaxed needed: missing-", "update Acquire>Relaxed needed: missing-")
	for _, first := range []int64{1, 2} {
		expectAudit(t, func(t testing.TB) { locking(0)(t); locking(first)(t) }, inLock, checker.Holds,
			"store Release>Relaxed needed: data-race", "update Acquire>Relaxed needed: data-race")
	}
}

func TestAuditNeedsABaselineThatHolds(t *testing.T) {
	racy := handOver(releaseFlag, func(*mem.Int64) bool { return true })
	if a := expectAudit(t, exploring(racy), here(), checker.Violated); !strings.Contains(a.String(), "fail with nothing weakened") ||
		!strings.Contains(a.Baseline, "checker.Rerun") {
		t.Error(a)
	}
	sound := exploring(handOver(releaseFlag, acquireFlag))
	for want, c := range map[string]struct {
		test    func(testing.TB)
		options []checker.Option
	}{
		"limit of 1":      {sound, here(checker.MaxExecutions(1))},
		"drawn at random": {sound, here(checker.Random(1, 10))},
		"no test":         {func(testing.TB) {}, here()},
		`than Relaxed in ["github.com/fenced-go/fenced/checker"]`: {sound, nil},
	} {
		if a := expectAudit(t, c.test, c.options, checker.Undecided); !strings.Contains(strings.Join(a.Gaps, "\n"), want) {
			t.Errorf("no %q in:\n%v", want, a)
		}
	}
}

func TestAuditNeverCallsAnOrderNeedlessAfterALimit(t *testing.T) {
	// The weaker fence allows a fourth execution.
	buffering := storeBuffering(mem.Relaxed, func() { mem.Fence(mem.SeqCst) }, mem.Relaxed)
	for _, options := range [][]checker.Option{here(), here(checker.AcceptUndecided())} {
		expectAudit(t, exploring(func() { buffering() }, checker.MaxExecutions(3)), options, checker.Undecided,
			"fence SeqCst>AcqRel undecided: there are more executions than the limit of 3")
	}
}

func TestAuditPassesOnASkip(t *testing.T) {
	var inner *testing.T
	t.Run("skipping", func(t *testing.T) {
		inner = t
		checker.Audit(t, func(t testing.TB) { t.Skip("not here") })
	})
	if !inner.Skipped() {
		t.Error("the test was not skipped")
	}
}
