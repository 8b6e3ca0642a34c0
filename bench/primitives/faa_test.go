package primitives

import (
	"sync"
	"sync/atomic"
	"testing"

	"github.com/puzpuzpuz/xsync/v4"
	uber "go.uber.org/atomic"
	"golang.org/x/sys/cpu"

	"github.com/fenced-go/fenced/faa"
)

// The loops are spelled out for each type: a call through an interface or a type
// parameter would cost as much as the difference being measured.

// ownLine keeps the allocator's other objects off a counter's cache line.
type ownLine[T any] struct {
	_ cpu.CacheLinePad
	n T
	_ cpu.CacheLinePad
}

// shareAdds splits b.N adds among goroutines, and checks the total.
func shareAdds(b *testing.B, goroutines int, add func(times int), total func() int64) {
	var all sync.WaitGroup
	b.ResetTimer()
	for g := range goroutines {
		all.Go(func() { add((b.N + g) / goroutines) })
	}
	all.Wait()
	b.StopTimer()
	checkCount(b, total())
}

func addToStandardInt64(b *testing.B, goroutines int) {
	n := &new(ownLine[atomic.Int64]).n
	shareAdds(b, goroutines, func(times int) {
		for range times {
			n.Add(1)
		}
	}, n.Load)
}

func addToInteger(b *testing.B, goroutines int) {
	b.Run("ours", func(b *testing.B) {
		n := &new(ownLine[faa.Int64]).n
		shareAdds(b, goroutines, func(times int) {
			for range times {
				n.Add(1)
			}
		}, n.Load)
	})
	b.Run("atomic.Int64", func(b *testing.B) { addToStandardInt64(b, goroutines) })
	b.Run("uber.Int64", func(b *testing.B) {
		n := &new(ownLine[uber.Int64]).n
		shareAdds(b, goroutines, func(times int) {
			for range times {
				n.Add(1)
			}
		}, n.Load)
	})
}

func BenchmarkAdd1(b *testing.B)  { addToInteger(b, 1) }
func BenchmarkAdd2(b *testing.B)  { addToInteger(b, 2) }
func BenchmarkAdd8(b *testing.B)  { addToInteger(b, 8) }
func BenchmarkAdd64(b *testing.B) { addToInteger(b, 64) }

func addToCounter(b *testing.B, goroutines int) {
	b.Run("ours", func(b *testing.B) {
		c := &new(ownLine[faa.Counter]).n
		shareAdds(b, goroutines, func(times int) {
			for range times {
				c.Add(1)
			}
		}, c.Load)
	})
	b.Run("xsync.Counter", func(b *testing.B) {
		c := xsync.NewCounter()
		shareAdds(b, goroutines, func(times int) {
			for range times {
				c.Add(1)
			}
		}, c.Value)
	})
	b.Run("atomic.Int64", func(b *testing.B) { addToStandardInt64(b, goroutines) })
}

func BenchmarkCounter1(b *testing.B)  { addToCounter(b, 1) }
func BenchmarkCounter2(b *testing.B)  { addToCounter(b, 2) }
func BenchmarkCounter8(b *testing.B)  { addToCounter(b, 8) }
func BenchmarkCounter64(b *testing.B) { addToCounter(b, 64) }

// Nothing adds meanwhile. The time grows with GOMAXPROCS.
func BenchmarkCounterLoad(b *testing.B) {
	b.Run("ours", func(b *testing.B) {
		c, sum := new(faa.Counter), int64(0)
		c.Add(1)
		for b.Loop() {
			sum += c.Load()
		}
		checkCount(b, sum)
	})
	b.Run("xsync.Counter", func(b *testing.B) {
		c, sum := xsync.NewCounter(), int64(0)
		c.Add(1)
		for b.Loop() {
			sum += c.Value()
		}
		checkCount(b, sum)
	})
}
