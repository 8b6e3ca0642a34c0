//go:build fenced

package checker_test

import (
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/fenced-go/fenced/arc"
	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/spec"
)

// failing explores a body that must fail its test with one kind of violation.
func failing(t *testing.T, kind string, body func(), options ...checker.Option) (x *checker.Exploration) {
	t.Helper()
	spy := spyOn(t, func(t testing.TB) { x = checker.Explore(t, body, options...) })
	if x == nil || x.Verdict != checker.Violated || x.Violations[0].Kind != kind || !strings.Contains(spy.failures, x.String()) {
		t.Fatalf("want a failure of kind %s, got:\n%v\n%s", kind, x, spy.failures)
	}
	return x
}

func expectUndecided(t *testing.T, gap string, body func(), options ...checker.Option) (x *checker.Exploration) {
	t.Helper()
	spy := spyOn(t, func(t testing.TB) { x = checker.Explore(t, body, options...) })
	if x == nil || x.Verdict != checker.Undecided || !strings.Contains(spy.failures, gap) || !strings.Contains(spy.failures, "undecided") {
		t.Fatalf("want the test failed as undecided, with %q; got:\n%v\n%s", gap, x, spy.failures)
	}
	return x
}

// lateRace races only if the reader misses the second flag after seeing the first.
func lateRace() {
	var first, second mem.Bool
	var data mem.Cell[int]
	data.Set(0)
	all(func() {
		data.Set(1)
		second.Store(true, mem.Relaxed)
		first.Store(true, mem.Relaxed)
	}, func() {
		if first.Load(mem.Relaxed) && !second.Load(mem.Relaxed) {
			data.Get()
		}
	})
}

func TestAFailureIsReadableAndCanBeRunAgain(t *testing.T) {
	for _, options := range [][]checker.Option{nil, {checker.Random(7, 1000)}, {checker.Parallel()}} {
		x := failing(t, "data-race", lateRace, options...)
		for _, want := range []string{
			"goroutine 1 started goroutine 2", "goroutine 3 loaded 0 from atomic A (relaxed), not seeing step",
			"explore_failure_test.go:", "if first.Load(mem.Relaxed) && !second.Load(mem.Relaxed) {", x.Token,
		} {
			if !strings.Contains(x.String(), want) {
				t.Errorf("no %q in:\n%v", want, x)
			}
		}
		runs := 0
		again := failing(t, "data-race", func() { lateRace(); runs++ }, checker.Rerun(x.Token))
		if len(x.Token) > 16 || runs != 1 || len(again.Steps) != len(x.Steps) {
			t.Errorf("token %s gave %d runs:\n%v", x.Token, runs, again)
		}
		for i := range x.Steps {
			if again.Steps[i].What != x.Steps[i].What {
				t.Errorf("step %d was %q, and is now %q", i, x.Steps[i].What, again.Steps[i].What)
			}
		}
	}
}

func TestASavedFailureReplays(t *testing.T) {
	path := filepath.Join(t.TempDir(), "failure.jsonl")
	x := failing(t, "data-race", lateRace, checker.SaveFailure(path))
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	report, err := checker.Replay(path, file, checker.Strict())
	if err != nil || !report.Complete || len(report.Violations) != 1 || !reflect.DeepEqual(report.Violations[0].Steps, x.Violations[0].Steps) {
		t.Fatalf("%v\n%v", err, report)
	}
}

func TestExecutionsMeetTheSpecs(t *testing.T) {
	x := failing(t, "leak", func() {
		var seen mem.Bool
		a := arc.New(1, nil)
		b := a.Clone()
		all(func() { seen.Store(true, mem.Relaxed); a.Drop() }, func() {
			if seen.Load(mem.Relaxed) {
				b.Drop()
			}
		})
	})
	if !strings.Contains(x.String(), "b := a.Clone()") {
		t.Error(x)
	}
}

func racyIncrement(check func(total int64)) func() {
	return func() {
		var x mem.Int64
		each(2, func(int) { x.Store(x.Load(mem.SeqCst)+1, mem.SeqCst) })
		check(x.Load(mem.SeqCst))
	}
}

func TestAPanicIsOneFailure(t *testing.T) {
	x := failing(t, "panic", racyIncrement(func(total int64) {
		var never *int
		if total != 2 {
			*never = 1 //nolint:govet,staticcheck // on purpose
		}
	}))
	if len(x.Violations) != 1 || !strings.Contains(x.String(), "nil pointer") || !strings.Contains(x.String(), "*never = 1") {
		t.Error(x)
	}
}

func TestTheBodyCanFailItsTest(t *testing.T) {
	for _, fail := range []func(testing.TB, ...any){testing.TB.Error, testing.TB.Fatal} {
		var x *checker.Exploration
		spy := spyOn(t, func(t testing.TB) {
			x = checker.Explore(t, racyIncrement(func(total int64) {
				if total != 2 {
					fail(t, "lost one")
				}
			}))
		})
		if strings.Count(spy.failures, "lost one") != 1 || x.Violations[0].Kind != "test-failed" || !strings.Contains(x.String(), "loaded 1 from") {
			t.Errorf("%s", spy.failures)
		}
	}
}

func TestNondeterminismIsOneFailure(t *testing.T) {
	for name, vary := range map[string]func(run int64, x *mem.Int64){
		"value": func(run int64, x *mem.Int64) { x.Store(run, mem.Relaxed) },
		"extra step": func(run int64, x *mem.Int64) {
			if run > 1 {
				x.Load(mem.Relaxed)
			}
		},
		"early end": func(run int64, _ *mem.Int64) {
			if run > 1 {
				runtime.Goexit()
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			run := int64(0)
			x := failing(t, "nondeterministic", func() {
				var x mem.Int64
				run++
				vary(run, &x)
				each(2, func(int) { x.Add(1, mem.Relaxed) })
			})
			if len(x.Violations) != 1 || x.Token == "" {
				t.Error(x)
			}
		})
	}
}

func TestLimitsAreUndecided(t *testing.T) {
	if x := expectUndecided(t, "limit of 5", increments(3), checker.MaxExecutions(5)); x.Executions != 5 {
		t.Error(x)
	}
	if x := checker.Explore(t, increments(3), checker.MaxExecutions(6)); x.Verdict != checker.Holds {
		t.Error(x)
	}
	expectUndecided(t, "time limit", increments(20), checker.TimeLimit(20*time.Millisecond))
	if x := checker.Explore(t, increments(4), checker.MaxExecutions(1), checker.AcceptUndecided()); x.Verdict != checker.Undecided {
		t.Error(x)
	}
}

func TestWhatCannotBeExploredIsUndecided(t *testing.T) {
	expectUndecided(t, "checker.Go did not start", func() {
		checktest.Elsewhere(func() { new(mem.Bool).Load(mem.Relaxed) })
	})
	expectUndecided(t, "no atomic access", func() {})
	never := make(chan struct{})
	expectUndecided(t, "time limit", func() { <-never }, checker.TimeLimit(10*time.Millisecond))
}

func TestBadOptionsAreRefused(t *testing.T) {
	for want, option := range map[string]checker.Option{
		"from 1 to n": checker.Shard(0, 2), "positive": checker.MaxExecutions(0), "at least 1": checker.Random(1, 0),
		"not a token": checker.Rerun("?"), "has no execution": checker.Rerun("p0.9"), "no spec named": checker.Only("x"),
	} {
		if spy := spyOn(t, func(t testing.TB) { checker.Explore(t, increments(2), option) }); !spy.stopped || !strings.Contains(spy.failures, want) {
			t.Errorf("want %q, got %q", want, spy.failures)
		}
	}
}

func TestAbandonedRunsLeaveNoGoroutine(t *testing.T) {
	before := runtime.NumGoroutine()
	x := checker.Explore(t, func() {
		var x mem.Int64
		each(3, func(i int) {
			defer func() { _ = recover() }()
			defer x.Add(1, mem.Relaxed)
			for x.Load(mem.Relaxed) != int64(i) {
				runtime.Gosched()
			}
		})
	})
	if x.Abandoned == 0 {
		t.Fatal(x)
	}
	// They end on their own, so a leak shows as the test's timeout.
	for runtime.NumGoroutine() > before {
		runtime.Gosched()
	}
}

func TestAPanicInAnAbandonedRunDoesNotEndTheSearch(t *testing.T) {
	failing(t, "data-race", func() {
		var ready mem.Bool
		var data mem.Cell[int]
		all(func() {
			var result *int
			defer func() { data.Set(*result) }()
			for !ready.Load(mem.Relaxed) {
				runtime.Gosched()
			}
			result = new(1)
		}, func() { data.Set(2); ready.Store(true, mem.Relaxed) })
	})
}

func TestAPanicDuringAGoexitIsAFailure(t *testing.T) {
	failing(t, "panic", func() {
		defer func() { panic("late") }()
		new(mem.Bool).Load(mem.Relaxed)
		runtime.Goexit()
	})
}

func TestATestThatHasFailedNeverHolds(t *testing.T) {
	expectAfterFailure := func(want checker.Verdict, body func(testing.TB)) {
		var x *checker.Exploration
		spyOn(t, func(t testing.TB) {
			t.Error("earlier")
			x = checker.Explore(t, func() { body(t) })
		})
		if x.Verdict != want {
			t.Error(x)
		}
	}
	expectAfterFailure(checker.Undecided, func(t testing.TB) { increments(2)(); t.Error("unseen") })
	expectAfterFailure(checker.Violated, func(testing.TB) { lateRace() })
}

func TestAGoroutineLeftBehindDisturbsNoLaterSearch(t *testing.T) {
	wake, woken := make(chan struct{}), make(chan struct{})
	expectUndecided(t, "explore_failure_test.go:", func() {
		<-wake
		close(woken)
		new(mem.Bool).Load(mem.Relaxed)
	})
	start := sync.OnceFunc(func() {
		close(wake)
		<-woken
	})
	checker.Explore(t, func() { start(); increments(6)() })
}

func TestPointersAndParkersAreNamed(t *testing.T) {
	x := failing(t, "stuck", func() {
		var p mem.Pointer[int]
		var parker mem.Parker
		p.Swap(new(1), mem.Relaxed)
		p.Swap(new(2), mem.Relaxed)
		parker.Unpark()
		parker.Park()
		parker.Park()
	})
	want := []string{
		"updated atomic A from nil to pointer 1 (relaxed)", "updated atomic A from pointer 1 to pointer 2 (relaxed)",
		"left a permit in parker A", "took the permit of parker A", "found no permit in parker A",
	}
	if !slices.EqualFunc(x.Steps, want, func(step checker.Step, what string) bool { return step.What == what }) {
		t.Error(x)
	}
}

func TestASpecThatEndsItsGoroutineIsAnError(t *testing.T) {
	exits := spec.Define(spec.Definition[int]{
		Name:     "arc",
		Allocate: func(*spec.Allocation) int { runtime.Goexit(); return 0 },
		Triples:  map[string]spec.Triple[int]{"New": {}},
	})
	spy := spyOn(t, func(t testing.TB) { checker.Explore(t, func() { arc.New(1, nil) }, checker.WithSpecs(exits)) })
	if !spy.stopped || !strings.Contains(spy.failures, "ended its goroutine") {
		t.Fatalf("got %q", spy.failures)
	}
}
