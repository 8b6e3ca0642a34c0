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
	var clashed, done atomic.Bool
	var all sync.WaitGroup
	for range 8 {
		all.Go(func() {
			for !done.Load() {
				number := s.Pin()
				pinned[number].Add(1)
				// Stays for long enough that a request to preempt arrives here.
				for range expect.Rounds(20_000) {
					if pinned[number].Load() != 1 {
						clashed.Store(true)
					}
				}
				pinned[number].Add(-1)
				s.Unpin(number)
				runtime.Gosched()
			}
		})
	}
	for range 8 {
		runtime.GC()
	}
	done.Store(true)
	all.Wait()
	expect.Equal(t, "two goroutines had one number", clashed.Load(), false)
}
