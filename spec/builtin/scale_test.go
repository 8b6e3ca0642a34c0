//go:build fenced

package builtin_test

import (
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/fenced-go/fenced/arc"
	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
)

// bytesPerEvent is what a replay of body allocates. It stands for the work done.
func bytesPerEvent(t *testing.T, body func()) int64 {
	t.Helper()
	trace := checktest.Record(t, body)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	report, err := checker.Replay(t.Name(), trace)
	runtime.ReadMemStats(&after)
	if err != nil {
		t.Fatal(err)
	}
	checktest.Expect(t, report)
	return int64(after.TotalAlloc-before.TotalAlloc) / report.Events
}

func TestAChainOfClonesDroppedInAnyOrderIsNotQuadratic(t *testing.T) {
	chain := func(length int) func() {
		return func() {
			handles := []arc.Arc[int]{arc.New(1, nil)}
			for i := range length {
				handles = append(handles, handles[i].Clone())
			}
			for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(len(handles)) {
				handles[i].Drop()
			}
		}
	}
	if short, long := bytesPerEvent(t, chain(1000)), bytesPerEvent(t, chain(4000)); long > 2*short {
		t.Fatalf("four times the clones take %d bytes an event, up from %d", long, short)
	}
}
