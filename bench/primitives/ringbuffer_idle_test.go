//go:build unix

package primitives

import (
	"syscall"
	"testing"
	"time"
)

// A consumer waits 50 ms for each item. The figure that matters is cpu-%: the
// share of one core that the whole process uses meanwhile.
func BenchmarkSPSCIdle2(b *testing.B) {
	idle := func(b *testing.B, q spscEnds[int]) {
		before := spscProcessorTime(b)
		go func() {
			for range b.N {
				time.Sleep(50 * time.Millisecond)
				q.push(1)
			}
		}()
		sum := 0
		for range b.N {
			item, _ := q.pop()
			sum += item
		}
		b.ReportMetric(100*float64(spscProcessorTime(b)-before)/float64(b.Elapsed()), "cpu-%")
		checkCount(b, sum)
	}
	b.Run("ours", func(b *testing.B) { idle(b, spscBlocking[int](b.Context())) })
	b.Run("channel", func(b *testing.B) { idle(b, spscChannel[int]()) })
}

func spscProcessorTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
