package primitives

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	workiva "github.com/Workiva/go-datastructures/queue"
	"github.com/puzpuzpuz/xsync/v4"

	"github.com/fenced-go/fenced/ringbuffer"
)

const mpmcCapacity = 4096

// mpmcWide is an item of 64 bytes.
type mpmcWide [8]int64

// mpmcEnds is a queue of ones. A call that fails is repeated after a yield.
type mpmcEnds struct {
	push func() bool
	pop  func() (int, bool)
}

// mpmcShare is goroutine i's part of the work, among n.
func mpmcShare(b *testing.B, i, n int) int { return (b.N + i) / n }

// mpmcTransfer times one item's way from a producer to a consumer.
func mpmcTransfer(b *testing.B, producers, consumers int, q mpmcEnds) {
	var all sync.WaitGroup
	var total atomic.Int64
	b.ResetTimer()
	for i := range producers {
		all.Go(func() {
			for range mpmcShare(b, i, producers) {
				for !q.push() {
					runtime.Gosched()
				}
			}
		})
	}
	for i := range consumers {
		all.Go(func() {
			sum := 0
			for range mpmcShare(b, i, consumers) {
				item, ok := q.pop()
				for ; !ok; item, ok = q.pop() {
					runtime.Gosched()
				}
				sum += item
			}
			total.Add(int64(sum))
		})
	}
	all.Wait()
	checkCount(b, total.Load())
}

// mpmcAlone times a push and a pop by one goroutine.
func mpmcAlone(b *testing.B, q mpmcEnds) {
	sum := 0
	for b.Loop() {
		q.push()
		item, _ := q.pop()
		sum += item
	}
	checkCount(b, sum)
}

func mpmcPairs(n int) func(*testing.B, mpmcEnds) {
	return func(b *testing.B, q mpmcEnds) { mpmcTransfer(b, n, n, q) }
}

// mpmcChannel blocks, which is a channel's faster way to wait.
func mpmcChannel(capacity int) mpmcEnds {
	q := make(chan int, capacity)
	return mpmcEnds{func() bool { q <- 1; return true }, func() (int, bool) { return <-q, true }}
}

func mpmcTry(b *testing.B, run func(*testing.B, mpmcEnds)) {
	b.Run("ours", func(b *testing.B) {
		q := ringbuffer.NewMPMC[int](mpmcCapacity)
		run(b, mpmcEnds{func() bool { return q.TryPush(1) }, func() (int, bool) { return q.TryPop() }})
	})
	b.Run("xsync", func(b *testing.B) {
		q := xsync.NewMPMCQueue[int](mpmcCapacity)
		run(b, mpmcEnds{func() bool { return q.TryEnqueue(1) }, func() (int, bool) { return q.TryDequeue() }})
	})
	// Put and Get yield by themselves. Boxing a constant does not allocate.
	b.Run("workiva", func(b *testing.B) {
		q := workiva.NewRingBuffer(mpmcCapacity)
		run(b, mpmcEnds{func() bool { return q.Put(1) == nil }, func() (int, bool) {
			item, err := q.Get()
			return item.(int), err == nil
		}})
	})
	b.Run("channel", func(b *testing.B) { run(b, mpmcChannel(mpmcCapacity)) })
}

func BenchmarkMPMCTry1(b *testing.B)  { mpmcTry(b, mpmcAlone) }
func BenchmarkMPMCTry2(b *testing.B)  { mpmcTry(b, mpmcPairs(1)) }
func BenchmarkMPMCTry8(b *testing.B)  { mpmcTry(b, mpmcPairs(4)) }
func BenchmarkMPMCTry64(b *testing.B) { mpmcTry(b, mpmcPairs(32)) }

func BenchmarkMPMCTryWide8(b *testing.B) {
	run := mpmcPairs(4)
	b.Run("ours", func(b *testing.B) {
		q := ringbuffer.NewMPMC[mpmcWide](mpmcCapacity)
		run(b, mpmcEnds{func() bool { return q.TryPush(mpmcWide{7: 1}) }, func() (int, bool) {
			item, ok := q.TryPop()
			return int(item[7]), ok
		}})
	})
	b.Run("xsync", func(b *testing.B) {
		q := xsync.NewMPMCQueue[mpmcWide](mpmcCapacity)
		run(b, mpmcEnds{func() bool { return q.TryEnqueue(mpmcWide{7: 1}) }, func() (int, bool) {
			item, ok := q.TryDequeue()
			return int(item[7]), ok
		}})
	})
	b.Run("channel", func(b *testing.B) {
		q := make(chan mpmcWide, mpmcCapacity)
		run(b, mpmcEnds{func() bool { q <- mpmcWide{7: 1}; return true }, func() (int, bool) { return int((<-q)[7]), true }})
	})
}

func mpmcBlocking(b *testing.B, capacity, pairs int) {
	b.Run("ours", func(b *testing.B) {
		q, ctx := ringbuffer.NewMPMC[int](capacity), context.Background()
		mpmcTransfer(b, pairs, pairs, mpmcEnds{func() bool { return q.Push(ctx, 1) == nil }, func() (int, bool) {
			item, err := q.Pop(ctx)
			return item, err == nil
		}})
	})
	b.Run("channel", func(b *testing.B) { mpmcTransfer(b, pairs, pairs, mpmcChannel(capacity)) })
}

func BenchmarkMPMCBlocking2(b *testing.B)  { mpmcBlocking(b, mpmcCapacity, 1) }
func BenchmarkMPMCBlocking8(b *testing.B)  { mpmcBlocking(b, mpmcCapacity, 4) }
func BenchmarkMPMCBlocking64(b *testing.B) { mpmcBlocking(b, mpmcCapacity, 32) }

// With one slot, nearly every call has to wait.
func BenchmarkMPMCBlockingOneSlot8(b *testing.B) { mpmcBlocking(b, 1, 4) }
