package primitives

import (
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"
)

// An item goes to another goroutine and back, by blocking calls. The percentiles
// are of the latest round trips, and include one reading of the clock.
func BenchmarkSPSCPingPong2(b *testing.B) {
	b.Run("ours", func(b *testing.B) { spscPingPong(b, spscBlocking[int](b.Context()), spscBlocking[int](b.Context())) })
	b.Run("channel", func(b *testing.B) { spscPingPong(b, spscChannel[int](), spscChannel[int]()) })
}

// The same by Try calls, yielding on failure.
func BenchmarkSPSCTryPingPong2(b *testing.B) {
	b.Run("ours", func(b *testing.B) { spscPingPong(b, spscTrying[int](), spscTrying[int]()) })
	b.Run("xsync", func(b *testing.B) { spscPingPong(b, spscXsync[int](), spscXsync[int]()) })
}

func spscPingPong(b *testing.B, there, back spscEnds[int]) {
	receive := func(q spscEnds[int]) int {
		for {
			if item, ok := q.pop(); ok {
				return item
			}
			runtime.Gosched()
		}
	}
	trips := make([]time.Duration, min(b.N, 1<<20))
	var echo sync.WaitGroup
	b.ResetTimer()
	echo.Go(func() {
		for range b.N {
			back.push(receive(there))
		}
	})
	sum, start, last := 0, time.Now(), time.Duration(0)
	for i := range b.N {
		there.push(1)
		sum += receive(back)
		now := time.Since(start)
		trips[i%len(trips)], last = now-last, now
	}
	b.StopTimer()
	echo.Wait()
	checkCount(b, sum)
	slices.Sort(trips)
	b.ReportMetric(float64(trips[len(trips)/2]), "p50-ns")
	b.ReportMetric(float64(trips[len(trips)*99/100]), "p99-ns")
}
