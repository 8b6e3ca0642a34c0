package proc_test

import (
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/internal/proc"
)

func TestPinExcludesOthersFromItsNumber(t *testing.T) {
	var s proc.Set
	if !s.Exclusive() {
		t.Skip("this build promises no exclusion")
	}
	pinned := make([]atomic.Int32, max(4, runtime.NumCPU(), proc.Count()))
	var clashes atomic.Int32
	var all sync.WaitGroup
	for range 8 {
		all.Go(func() {
			for i := range expect.Rounds(100_000) {
				number := s.Pin()
				if pinned[number].Add(1) != 1 {
					clashes.Add(1)
				}
				pinned[number].Add(-1)
				s.Unpin(number)
				if i%20_000 == 0 {
					runtime.GC() // preempts the others wherever it may
				}
			}
		})
	}
	all.Wait()
	expect.Equal(t, "clashes", clashes.Load(), 0)
}
