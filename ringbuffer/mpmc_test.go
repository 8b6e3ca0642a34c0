package ringbuffer

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"testing"
	"weak"

	"github.com/leanovate/gopter/gen"

	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
)

// mpmcPreset moves an unused ring to the start of a lap.
func mpmcPreset[T any](q *MPMC[T], lap uint64) {
	q.head.Store(lap, mem.Relaxed)
	q.tail.Store(lap, mem.Relaxed)
	for i := range q.slots {
		q.slots[i].stamp.Store(lap, mem.Relaxed)
	}
}

// mpmcExpectCapacity fills and drains an empty ring, from another slot each time.
func mpmcExpectCapacity(t *testing.T, q *MPMC[int], capacity int) {
	t.Helper()
	expect.Equal(t, "Cap", q.Cap(), capacity)
	next := 1
	for _, count := range []int{capacity, 1, capacity, 1, capacity} {
		for i := range count {
			expect.Equal(t, "TryPush with room", q.TryPush(next+i), true)
			expect.Equal(t, "Len", q.Len(), i+1)
		}
		if count == capacity {
			expect.Equal(t, "TryPush when full", q.TryPush(-1), false)
		}
		for range count {
			item, _ := q.TryPop()
			expect.Equal(t, "TryPop", item, next)
			next++
		}
		_, ok := q.TryPop()
		expect.Equal(t, "TryPop when empty", ok, false)
	}
}

func TestMPMCHoldsExactlyItsCapacity(t *testing.T) {
	for _, capacity := range []int{1, 2, 3, 10, 15, 16, 17} {
		mpmcExpectCapacity(t, NewMPMC[int](capacity), capacity)
	}
}

func TestPresetMPMCPositionsWrapAround(t *testing.T) {
	for _, capacity := range []int{1, 10} {
		for _, limit := range []uint64{1 << 31, 1 << 32, 1 << 63, 0} {
			for laps := range uint64(4) {
				q := NewMPMC[int](capacity)
				mpmcPreset(q, limit-laps*q.lap)
				mpmcExpectCapacity(t, q, capacity)
			}
		}
	}
}

// A ring this large would take gigabytes, so only its arithmetic is tested.
func TestMPMCLayoutOfTheLargestCapacity(t *testing.T) {
	l := newMPMCLayout(maxCapacity)
	last := maxCapacity - 1 - l.lap
	expect.Equal(t, "the position after the last of all", l.next(last), 0)
	expect.Equal(t, "distance across the wrap", l.distance(last, 1), 2)
	expect.Equal(t, "distance of a lap", l.distance(last, last+l.lap), maxCapacity)
	expect.Equal(t, "distance of many laps", l.distance(last, 5*l.lap), maxCapacity)
	expect.Equal(t, "distance of just over a lap", l.distance(0, l.lap+1), maxCapacity)
	expect.Equal(t, "distance backwards", l.distance(1, last), 0)
	expect.Equal(t, "distance backwards in one lap", l.distance(2, 1), 0)
}

func TestMPMCImpossibleCapacityPanics(t *testing.T) {
	for _, capacity := range []int{0, -1, math.MinInt, maxCapacity + 1, math.MaxInt} {
		expect.Panic(t, fmt.Sprintf("capacity %d is not from 1 to", capacity), func() { NewMPMC[byte](capacity) })
	}
}

func TestMisuseOfTheZeroMPMCPanics(t *testing.T) {
	var q MPMC[int]
	for _, call := range []func(){
		func() { q.TryPush(1) }, func() { q.TryPop() }, func() { q.TryPopBatch(nil) }, q.Close,
		func() { _ = q.Push(t.Context(), 1) },
	} {
		expect.Panic(t, "must come from NewMPMC", call)
	}
}

func TestMPMCPoppedPointerIsNotRetained(t *testing.T) {
	q := NewMPMC[*[64]int](4)
	push := func() weak.Pointer[[64]int] {
		item := new([64]int)
		q.TryPush(item)
		return weak.Make(item)
	}
	items := []weak.Pointer[[64]int]{push(), push(), push()}
	q.TryPop()
	q.TryPopBatch(make([]*[64]int, 1))
	runtime.GC()
	for i, item := range items {
		expect.Equal(t, fmt.Sprintf("item %d is alive", i), item.Value() != nil, i == 2)
	}
	runtime.KeepAlive(q)
}

// Each goroutine has at most one item in the ring, and pops only after its push.
func TestMPMCIsNeverWronglyFullOrEmpty(t *testing.T) {
	const goroutines = 4 // those of Contend
	q := NewMPMC[int](goroutines)
	expect.Contend(func() {
		pushed, n := q.TryPush(1), q.Len()
		if _, popped := q.TryPop(); !pushed || !popped || n < 0 || n > goroutines {
			t.Errorf("TryPush = %t, Len = %d, TryPop = %t", pushed, n, popped)
		}
	})
}

// mpmcItem spans several words, so that a slot handed over too early shows as a mixture.
type mpmcItem struct{ from, number, sum int }

// mpmcProduce pushes in one of three styles.
func mpmcProduce(t *testing.T, q *MPMC[mpmcItem], me, count int) {
	item := func(i int) mpmcItem { return mpmcItem{me, i, me + i} }
	for i := 0; i < count; {
		switch {
		case me%3 == 0 && q.TryPush(item(i)):
			i++
			continue
		case me%3 == 1:
			if n := q.TryPushBatch([]mpmcItem{item(i), item(i + 1), item(i + 2)}[:min(3, count-i)]); n > 0 {
				i += n
				continue
			}
		}
		if err := q.Push(t.Context(), item(i)); err != nil {
			t.Error(err)
		}
		i++
	}
}

func mpmcConsume(t *testing.T, q *MPMC[mpmcItem], me int) (got []mpmcItem) {
	var batch [3]mpmcItem
	for item := range q.All(t.Context()) {
		got = append(got, item)
		switch me % 3 {
		case 1:
			got = append(got, batch[:q.TryPopBatch(batch[:])]...)
		case 2:
			if item, ok := q.TryPop(); ok {
				got = append(got, item)
			}
		}
	}
	return got
}

func mpmcExpectTransfer(t *testing.T, capacity, pairs, count int) {
	t.Helper()
	q, got := NewMPMC[mpmcItem](capacity), make([][]mpmcItem, pairs)
	var producers, consumers sync.WaitGroup
	for me := range pairs {
		producers.Go(func() { mpmcProduce(t, q, me, count) })
		consumers.Go(func() { got[me] = mpmcConsume(t, q, me) })
	}
	producers.Wait()
	q.Close()
	consumers.Wait()
	seen := map[mpmcItem]bool{}
	for _, items := range got {
		next := make([]int, pairs)
		for _, item := range items {
			if item.sum != item.from+item.number || item.number < next[item.from] || seen[item] {
				t.Fatalf("capacity %d: item %v is torn, out of order or doubled", capacity, item)
			}
			next[item.from], seen[item] = item.number+1, true
		}
	}
	expect.Equal(t, "items", len(seen), pairs*count)
}

func TestMPMCTransferWithEveryKindOfCall(t *testing.T) {
	for _, capacity := range []int{1, 10, 1024} {
		mpmcExpectTransfer(t, capacity, 3, expect.Rounds(10_000))
		mpmcExpectTransfer(t, capacity, 32, expect.Rounds(1000))
	}
}

func TestMPMCTransferOnOneProcessor(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	mpmcExpectTransfer(t, 3, 6, expect.Rounds(2000))
}

func TestMPMCDoesNotAllocate(t *testing.T) {
	q, batch := NewMPMC[[4]int](2), make([][4]int, 3)
	expect.Allocations(t, 0, func() {
		q.TryPush([4]int{1})
		q.TryPushBatch(batch)
		q.TryPush([4]int{2})
		q.Len()
		for range q.All(context.Background()) {
			break
		}
		q.TryPopBatch(batch)
		q.TryPop()
	})
}

type mpmcModel struct {
	capacity int
	items    []int
	closed   bool
}

type mpmcResult struct {
	n     int
	items [4]int
	err   error
}

func (m mpmcModel) push(items ...int) (mpmcModel, mpmcResult) {
	if m.closed {
		return m, mpmcResult{}
	}
	n := min(len(items), m.capacity-len(m.items))
	m.items = slices.Concat(m.items, items[:n])
	return m, mpmcResult{n: n}
}

func (m mpmcModel) pop(want int) (_ mpmcModel, r mpmcResult) {
	r.n = copy(r.items[:want], m.items)
	m.items = m.items[r.n:]
	return m, r
}

// blocking turns the result of a try into that of a call whose context is done.
func (m mpmcModel) blocking(next mpmcModel, r mpmcResult) (mpmcModel, mpmcResult) {
	switch {
	case r.n == 0 && m.closed:
		r.err = ErrClosed
	case r.n == 0:
		r.err = context.Canceled
	}
	return next, r
}

func mpmcMovedOne(item int, ok bool, err error) mpmcResult {
	if !ok {
		return mpmcResult{items: [4]int{item}, err: err}
	}
	return mpmcResult{n: 1, items: [4]int{item}}
}

func TestMPMCAgainstModel(t *testing.T) {
	done, cancel := context.WithCancel(t.Context())
	cancel()
	batch := func(x int64) []int { return []int{int(x), int(x + 1), int(x + 2), int(x + 3)}[:x%5] }
	type ring = *MPMC[int]
	expect.Machine[mpmcModel, ring, mpmcResult]{
		Initial:   gen.IntRange(1, 9).Map(func(capacity int) mpmcModel { return mpmcModel{capacity: capacity} }),
		New:       func(m mpmcModel) ring { return NewMPMC[int](m.capacity) },
		Arguments: gen.Int64Range(0, 999),
		Steps: []expect.Step[mpmcModel, ring, mpmcResult]{{
			Name:  "TryPush",
			Model: func(m mpmcModel, x int64) (mpmcModel, mpmcResult) { return m.push(int(x)) },
			Run:   func(q ring, x int64) mpmcResult { return mpmcMovedOne(0, q.TryPush(int(x)), nil) },
		}, {
			Name:  "TryPop",
			Model: func(m mpmcModel, _ int64) (mpmcModel, mpmcResult) { return m.pop(1) },
			Run: func(q ring, _ int64) mpmcResult {
				item, ok := q.TryPop()
				return mpmcMovedOne(item, ok, nil)
			},
		}, {
			Name:  "Push",
			Model: func(m mpmcModel, x int64) (mpmcModel, mpmcResult) { return m.blocking(m.push(int(x))) },
			Run: func(q ring, x int64) mpmcResult {
				err := q.Push(done, int(x))
				return mpmcMovedOne(0, err == nil, err)
			},
		}, {
			Name:  "Pop",
			Model: func(m mpmcModel, _ int64) (mpmcModel, mpmcResult) { return m.blocking(m.pop(1)) },
			Run: func(q ring, _ int64) mpmcResult {
				item, err := q.Pop(done)
				return mpmcMovedOne(item, err == nil, err)
			},
		}, {
			Name:  "TryPushBatch",
			Model: func(m mpmcModel, x int64) (mpmcModel, mpmcResult) { return m.push(batch(x)...) },
			Run:   func(q ring, x int64) mpmcResult { return mpmcResult{n: q.TryPushBatch(batch(x))} },
		}, {
			Name:  "TryPopBatch",
			Model: func(m mpmcModel, x int64) (mpmcModel, mpmcResult) { return m.pop(int(x % 5)) },
			Run: func(q ring, x int64) (r mpmcResult) {
				r.n = q.TryPopBatch(r.items[:x%5])
				return r
			},
		}, {
			Name: "Len, and now and then Close",
			Model: func(m mpmcModel, x int64) (mpmcModel, mpmcResult) {
				m.closed = m.closed || x%5 == 0
				return m, mpmcResult{n: len(m.items)}
			},
			Run: func(q ring, x int64) mpmcResult {
				if x%5 == 0 {
					q.Close()
				}
				return mpmcResult{n: q.Len()}
			},
		}},
	}.Check(t)
}
