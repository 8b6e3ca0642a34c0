//go:build fenced

package builtin_test

import (
	"os"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/fenced-go/fenced/arc"
	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/ringbuffer"
	"github.com/fenced-go/fenced/spinlock"
)

// expectSteps checks that the first violation points to lines that end in the
// given comments, in order.
func expectSteps(t *testing.T, report *checker.Report, comments ...string) {
	t.Helper()
	violation := report.Violations[0]
	if len(violation.Steps) != len(comments) || violation.Rule == "" || violation.Needed == "" || violation.Owned == "" {
		t.Fatalf("want %d steps, a rule, and needed against owned:\n%v", len(comments), report)
	}
	for i, step := range violation.Steps {
		source, err := os.ReadFile(step.File[strings.LastIndexByte(step.File, '/')+1:])
		if err != nil {
			t.Fatal(err)
		}
		if line := strings.Split(string(source), "\n")[step.Line-1]; !strings.HasSuffix(line, "// "+comments[i]) {
			t.Errorf("step %d is at %q, not at %q", i, line, comments[i])
		}
	}
}

func TestUseAfterDrop(t *testing.T) {
	t.Run("of the handle itself", func(t *testing.T) {
		report := checktest.Run(t, func() {
			a := arc.New("x", nil)
			a.Drop()                                 // drop
			checktest.Recovering(func() { a.Get() }) // use
		})
		checktest.Expect(t, report, "use-after-drop")
		expectSteps(t, report, "use", "drop")
	})
	t.Run("of a copy, which does not panic while another owner lives", func(t *testing.T) {
		report := checktest.Run(t, func() {
			a := arc.New("x", nil)
			b := a.Clone()
			stale := b
			b.Drop()           // drop
			c := stale.Clone() // use
			c.Drop()
			a.Drop()
		})
		checktest.Expect(t, report, "use-after-drop")
		expectSteps(t, report, "use", "drop")
	})
	t.Run("long after", func(t *testing.T) {
		report := checktest.Run(t, func() {
			a := arc.New("x", nil)
			b := a.Clone()
			stale := b
			for range 200 {
				b.Drop()
				b = a.Clone()
			}
			stale.Get() // use
		})
		checktest.Expect(t, report, "use-after-drop")
		expectSteps(t, report, "use")
	})
}

func TestDoubleRelease(t *testing.T) {
	report := checktest.Run(t, func() {
		a := arc.New(1, nil)
		b := a.Clone()
		twin := b
		b.Drop()    // first
		twin.Drop() // second
	})
	checktest.Expect(t, report, "double-release")
	expectSteps(t, report, "second", "first")
}

func TestLeakNamesTheClone(t *testing.T) {
	leak := func() {
		a := arc.New(1, nil)
		b := a.Clone()
		for range 3 {
			a.Clone() // leaked
		}
		a.Drop()
		b.Drop()
	}
	report := checktest.Run(t, leak)
	checktest.Expect(t, report, "leak")
	expectSteps(t, report, "leaked")
	if count := report.Violations[0].Count; count != 3 {
		t.Errorf("counted %d leaks", count)
	}
}

func TestUnlockWithoutLock(t *testing.T) {
	report := checktest.Run(t, func() {
		var m spinlock.Mutex
		m.TryLock()
		m.Unlock()                                  // first
		checktest.Recovering(func() { m.Unlock() }) // second
	})
	checktest.Expect(t, report, "unlock-without-lock")
	expectSteps(t, report, "second", "first")
}

func TestTwoGoroutinesOnOneEndOfARing(t *testing.T) {
	// Each call yields inside, so on one processor the calls must overlap.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for kind, use := range map[string]func(*ringbuffer.Producer[int], *ringbuffer.Consumer[int]){
		"two-producers": func(p *ringbuffer.Producer[int], _ *ringbuffer.Consumer[int]) { p.TryPush(1) }, // use
		"two-consumers": func(_ *ringbuffer.Producer[int], c *ringbuffer.Consumer[int]) { c.TryPop() },   // use
	} {
		report := checktest.Run(t, func() {
			p, c := ringbuffer.NewSPSC[int](512)
			var group sync.WaitGroup
			for range 2 {
				group.Go(func() {
					for range 100 {
						use(p, c)
					}
				})
			}
			group.Wait()
		})
		if len(report.Violations) == 0 || report.Violations[0].Kind != kind {
			t.Fatalf("want %s first, got:\n%v", kind, report)
		}
		expectSteps(t, report, "use", "use")
	}
}

func TestStrictRefusesAnUndeclaredHandOver(t *testing.T) {
	report := checktest.Run(t, func() {
		p, _ := ringbuffer.NewSPSC[int](2)
		p.TryPush(1)                                 // before
		checktest.Elsewhere(func() { p.TryPush(2) }) // after
	}, checker.Strict())
	checktest.Expect(t, report, "undeclared-hand-over")
	expectSteps(t, report, "after", "before")

	checktest.Expect(t, checktest.Run(t, func() {
		p, _ := ringbuffer.NewSPSC[int](2)
		checker.Go(func() { p.TryPush(1) })()
		p.TryPush(2)
	}, checker.Strict()))
}
