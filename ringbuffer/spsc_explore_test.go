//go:build fenced

package ringbuffer

import (
	"context"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
)

// A lost wake-up shows in any of these as a stuck execution.
var spscScenarios = []checktest.Scenario{
	{Name: "blocking, capacity 1, 2 items", Body: spscBlocking(1, 2), Large: true},
	{Name: "blocking, capacity 2, 3 items", Body: spscBlocking(2, 3), Large: true},
	{Name: "Try calls wake blocked ones", Body: spscTryWakes},
	{Name: "batches, capacity 2", Body: spscBatches(2, 2)},
	{Name: "batches, capacity 3", Body: spscBatches(3, 3), Large: true},
	{Name: "loans, capacity 2, 3 items", Body: spscLoans, Large: true},
	{Name: "Close races with TryPush and TryPop", Body: spscCloseRace(2, spscTryPushOne, spscTryPopOne)},
	{Name: "Close races with batches", Body: spscCloseRace(2, spscPushTwo, spscTryPopOne), Large: true},
	{Name: "Close races with Commit", Body: spscCloseRace(2, spscCommitOne, spscTryPopOne), Large: true},
	{Name: "Close races with TryPush and a blocked Pop", Body: spscCloseRace(1, spscTryPushOne, spscPopAll), Large: true},
	{Name: "Close wakes a blocked Push", Body: spscCloseWakesProducer},
	{Name: "the producer closes", Body: spscProducerCloses, Large: true},
	{Name: "cancellation races with a push", Body: spscCancelPop, Large: true},
	{Name: "cancellation races with a pop", Body: spscCancelPush, Large: true},
	{Name: "Len from a third goroutine", Body: spscLen, Large: true},
	{Name: "pipe, capacity 2, 3 bytes", Body: spscPipe, Large: true},
}

func spscExpect(t testing.TB, what string, got, want error) {
	if !errors.Is(got, want) {
		t.Fatalf("%s: got error %v, want %v", what, got, want)
	}
}

func spscBlocking(capacity, items int) func(testing.TB) {
	return func(t testing.TB) {
		p, c := NewSPSC[parcel](capacity)
		checktest.All(func() {
			for i := range items {
				spscExpect(t, "Push", p.Push(context.Background(), newParcel(i)), nil)
			}
		}, func() {
			for i := range items {
				item, err := c.Pop(context.Background())
				spscExpect(t, "Pop", err, nil)
				expectParcel(t, item, i)
			}
		})
	}
}

func spscTryWakes(t testing.TB) {
	p, c := NewSPSC[int](1)
	checktest.All(func() { p.TryPushBatch([]int{1}) }, func() {
		_, err := c.Pop(context.Background())
		spscExpect(t, "Pop", err, nil)
	})
	p.TryPush(2)
	checktest.All(func() { c.TryPopBatch(make([]int, 1)) }, func() {
		spscExpect(t, "Push", p.Push(context.Background(), 3), nil)
	})
}

func spscBatches(capacity, tries int) func(testing.TB) {
	return func(t testing.TB) {
		p, c := NewSPSC[parcel](capacity)
		pushed, popped := 0, 0
		pop := func(limit int) {
			dst := make([]parcel, limit)
			for _, item := range dst[:c.TryPopBatch(dst)] {
				expectParcel(t, item, popped)
				popped++
			}
		}
		checktest.All(func() {
			for range tries {
				pushed += p.TryPushBatch([]parcel{newParcel(pushed), newParcel(pushed + 1)})
			}
		}, func() {
			for range tries {
				pop(3)
			}
		})
		if pop(capacity); popped != pushed {
			t.Errorf("%d items went in, and %d came out", pushed, popped)
		}
	}
}

// Each end borrows all that it can, and uses one slot.
func spscLoans(t testing.TB) {
	p, c := NewSPSC[parcel](2)
	p.TryPush(newParcel(0))
	checktest.All(func() {
		for i := 1; i < 3; i++ {
			slots, err := p.Reserve(context.Background(), 2)
			spscExpect(t, "Reserve", err, nil)
			slots[0] = newParcel(i)
			spscExpect(t, "Commit", p.Commit(1), nil)
		}
	}, func() {
		for i := range 2 {
			if items := c.TryPeek(2); len(items) > 0 {
				expectParcel(t, items[0], i)
				c.Discard(1)
			} else {
				item, err := c.Pop(context.Background())
				spscExpect(t, "Pop", err, nil)
				expectParcel(t, item, i)
			}
		}
	})
	expectParcel(t, c.TryPeek(2)[0], 2)
}

func spscTryPushOne(p *Producer[int]) int {
	if p.TryPush(1) {
		return 1
	}
	return 0
}

func spscPushTwo(p *Producer[int]) int { return p.TryPushBatch([]int{1, 1}) }

func spscCommitOne(p *Producer[int]) int {
	if slots := p.TryReserve(1); len(slots) > 0 {
		if slots[0] = 1; p.Commit(1) == nil {
			return 1
		}
	}
	return 0
}

// spscTryPopOne closes the ring itself, so its first failure is final.
func spscTryPopOne(p *Producer[int], c *Consumer[int]) (popped int) {
	p.Close()
	for item, ok := c.TryPop(); ok; item, ok = c.TryPop() {
		popped += item
	}
	return popped
}

func spscPopAll(p *Producer[int], c *Consumer[int]) (popped int) {
	defer checker.Go(p.Close)()
	for item := range c.All(context.Background()) {
		popped += item
	}
	return popped
}

// spscCloseRace has the consumer drain the ring while a push may be under way. It
// must get exactly what was accepted.
func spscCloseRace(pushes int, push func(*Producer[int]) int, closeAndDrain func(*Producer[int], *Consumer[int]) int) func(testing.TB) {
	return func(t testing.TB) {
		p, c := NewSPSC[int](2)
		pushed, popped := 0, 0
		checktest.All(func() {
			for range pushes {
				pushed += push(p)
			}
		}, func() { popped = closeAndDrain(p, c) })
		if _, late := c.TryPop(); late || pushed != popped || c.Len() != 0 {
			t.Errorf("%d items were accepted and %d popped; then Len is %d, and TryPop gives %t", pushed, popped, c.Len(), late)
		}
	}
}

func TestExplorationMeetsEachVerdictOnARacingPush(t *testing.T) {
	type outcome struct {
		verdict           uint32
		published, pushed int
	}
	seen := map[outcome]bool{}
	checker.Explore(t, func() {
		p, c := NewSPSC[int](1)
		pushed := 0
		checktest.All(func() { pushed = spscTryPushOne(p) }, func() { spscTryPopOne(p, c) })
		seen[outcome{p.ring.verdict.Load(mem.Relaxed), int(p.ring.tail.Load(mem.Relaxed)), pushed}] = true
	}, checker.Only())
	for _, want := range []outcome{{kept, 1, 1}, {drained, 1, 1}, {drained, 1, 0}, {drained, 0, 0}} {
		if !seen[want] {
			t.Errorf("no execution ends in %+v", want)
		}
	}
}

func spscCloseWakesProducer(t testing.TB) {
	p, c := NewSPSC[int](1)
	p.TryPush(1)
	var reason mem.Cell[int]
	checktest.All(func() {
		reason.Set(1)
		p.Close()
	}, func() {
		spscExpect(t, "Push", p.Push(context.Background(), 2), ErrClosed)
		reason.Get()
	})
	if got := slices.Collect(c.All(context.Background())); !slices.Equal(got, []int{1}) {
		t.Errorf("drained %v", got)
	}
}

func spscProducerCloses(t testing.TB) {
	p, c := NewSPSC[int](1)
	checktest.All(func() {
		p.TryPush(1)
		p.Close()
	}, func() {
		if got := slices.Collect(c.All(context.Background())); !slices.Equal(got, []int{1}) {
			t.Errorf("drained %v", got)
		}
	})
}

// A call that gives up must leave the item, and the next call must still be woken.
func spscCancelPop(t testing.TB) {
	p, c := NewSPSC[parcel](1)
	ctx, cancel := checktest.WithCancel()
	checktest.All(cancel, func() { p.TryPush(newParcel(0)) }, func() {
		item, err := c.Pop(ctx)
		if err != nil {
			spscExpect(t, "Pop", err, context.Canceled)
			item, _ = c.Pop(context.Background())
		}
		expectParcel(t, item, 0)
	})
}

func spscCancelPush(t testing.TB) {
	p, c := NewSPSC[int](1)
	p.TryPush(1)
	ctx, cancel := checktest.WithCancel()
	checktest.All(cancel, func() { c.TryPop() }, func() {
		if err := p.Push(ctx, 2); err != nil {
			spscExpect(t, "Push", err, context.Canceled)
			spscExpect(t, "the next Push", p.Push(context.Background(), 2), nil)
		}
	})
	if item, _ := c.TryPop(); item != 2 || c.Len() != 0 {
		t.Errorf("popped %d, and %d are left", item, c.Len())
	}
}

// The spec holds Len to its range.
func spscLen(t testing.TB) {
	p, c := NewSPSC[int](1)
	checktest.All(func() {
		for range 2 {
			if room := p.Len() == 0; !p.TryPush(1) && room {
				t.Error("Len promised room")
			}
		}
	}, func() {
		n := c.Len()
		if _, ok := c.TryPop(); !ok && n > 0 {
			t.Error("Len promised an item")
		}
	}, func() { c.Len() })
}

func spscPipe(t testing.TB) {
	r, w := NewPipe(2)
	checktest.All(func() {
		_, err := w.Write([]byte("abc"))
		spscExpect(t, "Write", err, nil)
	}, func() {
		got := make([]byte, 3)
		if _, err := io.ReadFull(r, got); string(got) != "abc" || err != nil {
			t.Errorf("read %q, %v", got, err)
		}
	})
}
