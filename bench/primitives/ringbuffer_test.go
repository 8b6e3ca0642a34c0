package primitives

import (
	"context"
	"io"
	"runtime"
	"sync"
	"testing"

	"github.com/Workiva/go-datastructures/queue"
	"github.com/puzpuzpuz/xsync/v4"

	"github.com/fenced-go/fenced/ringbuffer"
)

const (
	spscCapacity = 4096
	spscBatch    = 256
)

// spscWide fills a cache line.
type spscWide [8]int64

// spscEnds is a queue as the harness sees it. Each queue pays for one indirect call.
type spscEnds[T any] struct {
	push func(T) bool
	pop  func() (T, bool)
}

func spscTrying[T any]() spscEnds[T] {
	p, c := ringbuffer.NewSPSC[T](spscCapacity)
	return spscEnds[T]{p.TryPush, c.TryPop}
}

func spscBlocking[T any](ctx context.Context) spscEnds[T] {
	p, c := ringbuffer.NewSPSC[T](spscCapacity)
	return spscEnds[T]{
		func(item T) bool { return p.Push(ctx, item) == nil },
		func() (T, bool) { item, err := c.Pop(ctx); return item, err == nil },
	}
}

func spscXsync[T any]() spscEnds[T] {
	q := xsync.NewSPSCQueue[T](spscCapacity)
	return spscEnds[T]{q.TryEnqueue, q.TryDequeue}
}

// The channel is spared a select on a context.
func spscChannel[T any]() spscEnds[T] {
	items := make(chan T, spscCapacity)
	return spscEnds[T]{
		func(item T) bool { items <- item; return true },
		func() (T, bool) { return <-items, true },
	}
}

// Workiva's ring yields inside Put and Get, and has no pop that fails at once.
func spscWorkiva() spscEnds[int] {
	q := queue.NewRingBuffer(spscCapacity)
	return spscEnds[int]{
		func(item int) bool { return q.Put(item) == nil },
		func() (int, bool) { item, err := q.Get(); return item.(int), err == nil },
	}
}

// Numbers stay below 256, which Go puts in an interface without allocating.
func spscNumber(i int) int { return i & 255 }

// spscTransfer moves b.N numbers between two goroutines, which yield on failure.
func spscTransfer(b *testing.B, q spscEnds[int]) {
	var producer sync.WaitGroup
	b.ResetTimer()
	producer.Go(func() {
		for i := range b.N {
			for !q.push(spscNumber(i)) {
				runtime.Gosched()
			}
		}
	})
	inOrder := 0
	for i := range b.N {
		item, ok := q.pop()
		for ; !ok; item, ok = q.pop() {
			runtime.Gosched()
		}
		if item == spscNumber(i) {
			inOrder++
		}
	}
	producer.Wait()
	checkCount(b, inOrder)
}

func spscTransferWide(b *testing.B, q spscEnds[spscWide]) {
	var producer sync.WaitGroup
	b.ResetTimer()
	producer.Go(func() {
		for i := range int64(b.N) {
			for !q.push(spscWide{0: i, 7: i}) {
				runtime.Gosched()
			}
		}
	})
	inOrder := 0
	for i := range int64(b.N) {
		item, ok := q.pop()
		for ; !ok; item, ok = q.pop() {
			runtime.Gosched()
		}
		if item[0] == i && item[7] == i {
			inOrder++
		}
	}
	producer.Wait()
	checkCount(b, inOrder)
}

// One goroutine pushes an item and pops it.
func BenchmarkSPSCTry1(b *testing.B) {
	alone := func(b *testing.B, q spscEnds[int]) {
		sum := 0
		for b.Loop() {
			q.push(1)
			item, _ := q.pop()
			sum += item
		}
		checkCount(b, sum)
	}
	b.Run("ours", func(b *testing.B) { alone(b, spscTrying[int]()) })
	b.Run("xsync", func(b *testing.B) { alone(b, spscXsync[int]()) })
	b.Run("channel", func(b *testing.B) { alone(b, spscChannel[int]()) })
}

func BenchmarkSPSCTry2(b *testing.B) {
	b.Run("ours", func(b *testing.B) { spscTransfer(b, spscTrying[int]()) })
	b.Run("xsync", func(b *testing.B) { spscTransfer(b, spscXsync[int]()) })
	b.Run("workiva", func(b *testing.B) { spscTransfer(b, spscWorkiva()) })
}

func BenchmarkSPSCTryWide2(b *testing.B) {
	b.Run("ours", func(b *testing.B) { spscTransferWide(b, spscTrying[spscWide]()) })
	b.Run("xsync", func(b *testing.B) { spscTransferWide(b, spscXsync[spscWide]()) })
}

func BenchmarkSPSCBlocking2(b *testing.B) {
	b.Run("ours", func(b *testing.B) { spscTransfer(b, spscBlocking[int](b.Context())) })
	b.Run("channel", func(b *testing.B) { spscTransfer(b, spscChannel[int]()) })
}

func BenchmarkSPSCBlockingWide2(b *testing.B) {
	b.Run("ours", func(b *testing.B) { spscTransferWide(b, spscBlocking[spscWide](b.Context())) })
	b.Run("channel", func(b *testing.B) { spscTransferWide(b, spscChannel[spscWide]()) })
}

// With 32 pairs on fewer cores, a goroutine that polls holds up the others.
func BenchmarkSPSCBlocking64(b *testing.B) {
	const pairs = 32
	crowd := func(b *testing.B, ends func() spscEnds[int]) {
		var group sync.WaitGroup
		var sums [pairs]int
		for pair := range pairs {
			q, count := ends(), (b.N+pair)/pairs
			group.Go(func() {
				for range count {
					q.push(1)
				}
			})
			group.Go(func() {
				sum := 0
				for range count {
					item, _ := q.pop()
					sum += item
				}
				sums[pair] = sum
			})
		}
		group.Wait()
		total := 0
		for _, sum := range sums {
			total += sum
		}
		checkCount(b, total)
	}
	b.Run("ours", func(b *testing.B) { crowd(b, func() spscEnds[int] { return spscBlocking[int](b.Context()) }) })
	b.Run("channel", func(b *testing.B) { crowd(b, spscChannel[int]) })
}

// The time is per item. A channel has no batches, so it moves them one by one.
func BenchmarkSPSCBatch2(b *testing.B) {
	b.Run("ours", func(b *testing.B) {
		p, c := ringbuffer.NewSPSC[int](spscCapacity)
		spscTransferBatches(b, p.TryPushBatch, c.TryPopBatch)
	})
	b.Run("channel", func(b *testing.B) {
		items := make(chan int, spscCapacity)
		spscTransferBatches(b, func(batch []int) int {
			for _, item := range batch {
				items <- item
			}
			return len(batch)
		}, func(batch []int) int {
			for i := range batch {
				batch[i] = <-items
			}
			return len(batch)
		})
	})
}

func spscTransferBatches(b *testing.B, push, pop func([]int) int) {
	repeat := func(move func([]int) int, batch []int) {
		for len(batch) > 0 {
			n := move(batch)
			if batch = batch[n:]; n == 0 {
				runtime.Gosched()
			}
		}
	}
	sent, received := make([]int, spscBatch), make([]int, spscBatch)
	for i := range sent {
		sent[i] = 1
	}
	var producer sync.WaitGroup
	b.ResetTimer()
	producer.Go(func() {
		for left := b.N; left > 0; left -= spscBatch {
			repeat(push, sent[:min(left, spscBatch)])
		}
	})
	sum := 0
	for left := b.N; left > 0; left -= spscBatch {
		batch := received[:min(left, spscBatch)]
		clear(batch)
		repeat(pop, batch)
		for _, item := range batch {
			sum += item
		}
	}
	producer.Wait()
	checkCount(b, sum)
}

// The time is per write of 1 KiB. The ring buffers 64 KiB, and io.Pipe nothing.
func BenchmarkSPSCPipe2(b *testing.B) {
	const size = 1 << 10
	stream := func(b *testing.B, r io.Reader, w io.WriteCloser) {
		b.SetBytes(size)
		go func() {
			defer w.Close()
			chunk := make([]byte, size)
			for range b.N {
				if _, err := w.Write(chunk); err != nil {
					return
				}
			}
		}()
		var total int64
		for buffer := make([]byte, 32*size); ; {
			n, err := r.Read(buffer)
			if total += int64(n); err != nil {
				break
			}
		}
		checkCount(b, total/size)
	}
	b.Run("ours", func(b *testing.B) { r, w := ringbuffer.NewPipe(64 * size); stream(b, r, w) })
	b.Run("io.Pipe", func(b *testing.B) { r, w := io.Pipe(); stream(b, r, w) })
}
