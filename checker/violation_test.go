//go:build fenced

package checker_test

import (
	"bytes"
	"runtime"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/arc"
	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
)

func TestMessagePassingNeedsBothHalves(t *testing.T) {
	type flag = *mem.Bool
	sends := map[string]func(flag){
		"release":       func(f flag) { f.Store(true, mem.Release) },
		"release fence": func(f flag) { mem.Fence(mem.Release); f.Store(true, mem.Relaxed) },
		"relaxed":       func(f flag) { f.Store(true, mem.Relaxed) },
	}
	receives := map[string]func(flag){
		"acquire":       func(f flag) { f.Load(mem.Acquire) },
		"acquire fence": func(f flag) { f.Load(mem.Relaxed); mem.Fence(mem.Acquire) },
		"relaxed":       func(f flag) { f.Load(mem.Relaxed) },
	}
	for sender, send := range sends {
		for receiver, receive := range receives {
			t.Run(sender+" to "+receiver, func(t *testing.T) {
				report := checktest.Run(t, func() {
					var ready mem.Bool
					var data mem.Cell[int]
					checktest.Elsewhere(func() { data.Set(1); send(&ready) })
					receive(&ready)
					data.Get()
				})
				if sender == "relaxed" || receiver == "relaxed" {
					checktest.Expect(t, report, "data-race")
				} else {
					checktest.Expect(t, report)
				}
			})
		}
	}
}

func TestUninitializedRead(t *testing.T) {
	checktest.Expect(t, checktest.Run(t, func() { new(mem.Cell[int]).Get() }), "uninitialized-read")

	report := checktest.Run(t, func() {
		var c mem.Cell[int]
		c.Set(1)
		c.Take()
		c.Get()
	})
	checktest.Expect(t, report, "uninitialized-read")
	if steps := report.Violations[0].Steps; len(steps) != 2 || steps[0].Line != steps[1].Line+1 {
		t.Errorf("the report should point to the Get and the Take:\n%v", report)
	}

	var earlier mem.Cell[int]
	earlier.Set(1)
	checktest.Expect(t, checktest.Run(t, func() { earlier.Get() }))
}

// A run that is cut has had no chance to drop its handles, but one that the
// garbage collector has taken is lost for sure.
func TestLeakInARunThatIsCut(t *testing.T) {
	var kept arc.Arc[int]
	trace := checktest.Record(t, func() {
		kept = arc.New(1, nil)
		for range 20 {
			arc.New(2, nil)
		}
		for range 5 {
			collected := make(chan struct{})
			runtime.AddCleanup(new([64]byte), func(c chan struct{}) { close(c) }, collected)
			runtime.GC()
			<-collected
		}
	}).Bytes()
	runtime.KeepAlive(kept)
	cut := trace[:bytes.LastIndex(trace, []byte(`{"e":"end"`))]
	report, err := checker.Replay("cut", bytes.NewReader(cut))
	if err != nil {
		t.Fatal(err)
	}
	checktest.Expect(t, report, "leak")
	if len(report.Violations) != 1 || report.Complete || !strings.Contains(report.Gaps[0], "cut") {
		t.Fatal(report)
	}
}

func TestAParkerOrdersARecordedRun(t *testing.T) {
	checktest.Expect(t, checktest.Run(t, func() {
		var parker mem.Parker
		var data mem.Cell[int]
		go func() { data.Set(1); parker.Unpark() }()
		parker.Park()
		data.Get()
	}))
}
