package ringbuffer

import (
	"fmt"
	"math"
	"runtime"
	"sync"
	"testing"
	"weak"

	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
)

// expectCapacity fills and drains an empty ring, for several laps. The lone item
// between laps makes each start at another slot.
func expectCapacity(t *testing.T, p *Producer[int], c *Consumer[int], capacity int) {
	t.Helper()
	next := 1
	for _, count := range []int{capacity, 1, capacity, 1, capacity} {
		for i := range count {
			expect.Equal(t, "TryPush with room", p.TryPush(next+i), true)
		}
		if count == capacity {
			expect.Equal(t, "TryPush when full", p.TryPush(-1), false)
		}
		for range count {
			expect.Equal(t, "TryPop", pop(c), result{next, true})
			next++
		}
		expect.Equal(t, "TryPop when empty", pop(c), result{})
	}
}

type result struct {
	item int
	ok   bool
}

func pop(c *Consumer[int]) result {
	item, ok := c.TryPop()
	return result{item, ok}
}

func TestHoldsExactlyItsCapacity(t *testing.T) {
	for _, capacity := range []int{1, 2, 3, 10, 16, 17} {
		t.Run(fmt.Sprint(capacity), func(t *testing.T) {
			p, c := NewSPSC[int](capacity)
			expect.Equal(t, "TryPop of a new ring", pop(c), result{})
			expectCapacity(t, p, c, capacity)
		})
	}
}

func TestPresetCountsWrapAround(t *testing.T) {
	for _, capacity := range []int{1, 10} {
		for _, limit := range []uint64{math.MaxInt32, math.MaxUint32, math.MaxInt64, math.MaxUint64} {
			for short := range uint64(capacity + 2) {
				p, c := NewSPSC[int](capacity)
				start := limit - short
				p.ring.head.Store(start, mem.Relaxed)
				p.ring.tail.Store(start, mem.Relaxed)
				p.ring.seenHead.Set(start)
				p.ring.seenTail.Set(start)
				expectCapacity(t, p, c, capacity)
			}
		}
	}
}

func TestImpossibleCapacityPanics(t *testing.T) {
	for _, capacity := range []int{0, -1, math.MinInt, maxCapacity + 1, math.MaxInt} {
		expect.Panic(t, fmt.Sprintf("capacity %d is not from 1 to", capacity), func() { NewSPSC[byte](capacity) })
	}
}

func TestLargestCapacity(t *testing.T) {
	if mem.Checked {
		t.Skip("with hooks even an empty slot takes space")
	}
	p, c := NewSPSC[struct{}](maxCapacity)
	expect.Equal(t, "TryPush", p.TryPush(struct{}{}), true)
	_, ok := c.TryPop()
	expect.Equal(t, "TryPop", ok, true)
}

func TestPoppedPointerIsNotRetained(t *testing.T) {
	type box = [1]struct{ data *[64]int }
	for name, pop := range map[string]func(*Consumer[box]){
		"TryPop":      func(c *Consumer[box]) { c.TryPop() },
		"TryPopBatch": func(c *Consumer[box]) { c.TryPopBatch(make([]box, 1)) },
		"Discard":     func(c *Consumer[box]) { c.Discard(len(c.TryPeek(1))) },
	} {
		p, c := NewSPSC[box](4)
		var items [3]weak.Pointer[[64]int]
		for i, slots := 0, p.TryReserve(3); i < len(slots); i++ {
			slots[i][0].data = new([64]int)
			items[i] = weak.Make(slots[i][0].data)
		}
		expect.Equal(t, "Commit", p.Commit(2), nil)
		pop(c)
		runtime.GC()
		expect.Equal(t, name+": popped item is alive", items[0].Value() != nil, false)
		expect.Equal(t, name+": queued item is alive", items[1].Value() != nil, true)
		expect.Equal(t, name+": uncommitted item is alive", items[2].Value() != nil, false)
		runtime.KeepAlive(p)
	}
}

// Items span several words, so that a slot handed over too early shows as a mixture.
func expectTransfer(t *testing.T, capacity, count int) {
	t.Helper()
	p, c := NewSPSC[[4]int](capacity)
	var producer sync.WaitGroup
	producer.Go(func() {
		for i := range count {
			for !p.TryPush([4]int{i, i, i, i}) {
				runtime.Gosched()
			}
		}
	})
	for i := range count {
		item, ok := c.TryPop()
		for ; !ok; item, ok = c.TryPop() {
			runtime.Gosched()
		}
		if item != [4]int{i, i, i, i} {
			t.Fatalf("capacity %d: item %d is %v", capacity, i, item)
		}
	}
	producer.Wait()
	_, ok := c.TryPop()
	expect.Equal(t, "TryPop after the last item", ok, false)
}

func TestTransferKeepsEveryItemInOrder(t *testing.T) {
	// Small rings get few items: on a busy machine each lap may wait a time slice.
	for _, capacity := range []int{1, 10, 1024} {
		expectTransfer(t, capacity, capacity*expect.Rounds(200))
	}
}

func TestTransferOnOneProcessor(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	expectTransfer(t, 3, expect.Rounds(20_000))
}

func TestDoesNotAllocate(t *testing.T) {
	p, c := NewSPSC[[4]int](1)
	ctx, batch := t.Context(), make([][4]int, 2)
	expect.Allocations(t, 0, func() {
		p.TryPush([4]int{1})
		p.TryPush([4]int{2})
		c.TryPop()
		c.TryPop()
		p.TryPushBatch(batch)
		c.TryPopBatch(batch)
		expect.Equal(t, "Commit", p.Commit(len(p.TryReserve(2))), nil)
		c.Discard(len(c.TryPeek(2)))
		expect.Equal(t, "Push", p.Push(ctx, [4]int{}), nil)
		for range c.All(ctx) {
			break
		}
	})
}

func TestSPSCLenStaysInRange(t *testing.T) {
	const capacity = 3
	p, c := NewSPSC[int](capacity)
	expect.Equal(t, "Cap", [2]int{p.Cap(), c.Cap()}, [2]int{capacity, capacity})
	var group sync.WaitGroup
	defer group.Wait()
	defer p.Close()
	group.Go(func() {
		for p.Push(t.Context(), 1) == nil {
			runtime.Gosched()
		}
	})
	group.Go(func() {
		for range c.All(t.Context()) {
			runtime.Gosched()
		}
	})
	for range expect.Rounds(200_000) {
		if n := c.Len(); n < 0 || n > capacity {
			t.Fatalf("Len = %d", n)
		}
	}
}
