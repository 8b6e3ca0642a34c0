package primitives

import (
	"runtime"
	"testing"

	"github.com/fenced-go/fenced/ringbuffer"
)

const capacity = 1024

func BenchmarkRingPushPop(b *testing.B) {
	b.Run("ours", func(b *testing.B) {
		p, c := ringbuffer.NewSPSC[int](capacity)
		sum := 0
		for b.Loop() {
			p.TryPush(1)
			item, _ := c.TryPop()
			sum += item
		}
		checkCount(b, sum)
	})
	b.Run("channel", func(b *testing.B) {
		items, sum := make(chan int, capacity), 0
		for b.Loop() {
			items <- 1
			sum += <-items
		}
		checkCount(b, sum)
	})
}

// One item goes from one goroutine to another. The ring's ends yield when they
// cannot go on, where the channel's block.
func BenchmarkRingTransfer(b *testing.B) {
	b.Run("ours", func(b *testing.B) {
		p, c := ringbuffer.NewSPSC[int](capacity)
		go func() {
			for range b.N {
				for !p.TryPush(1) {
					runtime.Gosched()
				}
			}
		}()
		sum := 0
		for range b.N {
			item, ok := c.TryPop()
			for ; !ok; item, ok = c.TryPop() {
				runtime.Gosched()
			}
			sum += item
		}
		checkCount(b, sum)
	})
	b.Run("channel", func(b *testing.B) {
		items := make(chan int, capacity)
		go func() {
			for range b.N {
				items <- 1
			}
		}()
		sum := 0
		for range b.N {
			sum += <-items
		}
		checkCount(b, sum)
	})
}
