//go:build fenced

package record_test

import (
	"fmt"
	"sync"
	"testing"
	"unsafe"

	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/mem"
)

type integer[T any] interface {
	Load(mem.LoadOrder) T
	Store(T, mem.StoreOrder)
	Add(T, mem.Order) T
	Swap(T, mem.Order) T
	CompareAndSwap(old, value T, success mem.Order, failure mem.LoadOrder) bool
}

func testInteger[T int32 | int64 | uint32 | uint64](t *testing.T, x integer[T], allOnes string) {
	t.Helper()
	expect(t, recorded(t, func() {
		x.Load(mem.Relaxed)
		x.Store(5, mem.Release)
		x.Add(2, mem.AcqRel)
		x.CompareAndSwap(5, 9, mem.SeqCst, mem.Acquire)
		x.CompareAndSwap(7, 7, mem.Release, mem.Relaxed)
		x.Swap(^T(0), mem.Acquire)
		x.Load(mem.SeqCst)
	}),
		"atomic id:1 val:0",
		"read id:1 ord:rlx val:0 rf:0",
		"write id:1 ord:rel val:5 w:1",
		"update id:1 ord:acq_rel old:5 val:7 rf:1 w:2",
		"read id:1 ord:acq val:7 rf:2",
		"update id:1 ord:rel old:7 val:7 rf:2 w:3",
		"update id:1 ord:acq old:7 val:"+allOnes+" rf:3 w:4",
		"read id:1 ord:sc val:"+allOnes+" rf:4")
}

func TestIntegers(t *testing.T) {
	testInteger(t, new(mem.Int32), "-1")
	testInteger(t, new(mem.Int64), "-1")
	testInteger(t, new(mem.Uint32), "4294967295")
	testInteger(t, new(mem.Uint64), "-1")
}

func TestBool(t *testing.T) {
	var x mem.Bool
	expect(t, recorded(t, func() {
		x.Store(true, mem.SeqCst)
		x.CompareAndSwap(false, true, mem.Acquire, mem.Relaxed)
		x.CompareAndSwap(true, false, mem.Acquire, mem.Relaxed)
		x.Swap(true, mem.Release)
		x.Load(mem.Acquire)
	}),
		"atomic id:1 val:0",
		"write id:1 ord:sc val:1 w:1",
		"read id:1 ord:rlx val:1 rf:1",
		"update id:1 ord:acq old:1 val:0 rf:1 w:2",
		"update id:1 ord:rel old:0 val:1 rf:2 w:3",
		"read id:1 ord:acq val:1 rf:3")
}

func TestPointer(t *testing.T) {
	var x mem.Pointer[testing.T]
	address := fmt.Sprint(uintptr(unsafe.Pointer(t)))
	expect(t, recorded(t, func() {
		x.Store(t, mem.Release)
		x.CompareAndSwap(nil, t, mem.AcqRel, mem.Acquire)
		x.CompareAndSwap(t, nil, mem.AcqRel, mem.Acquire)
		x.Swap(t, mem.Relaxed)
		x.Load(mem.Acquire)
	}),
		"atomic id:1 val:0",
		"write id:1 ord:rel val:"+address+" w:1",
		"read id:1 ord:acq val:"+address+" rf:1",
		"update id:1 ord:acq_rel old:"+address+" val:0 rf:1 w:2",
		"update id:1 ord:rlx old:0 val:"+address+" rf:2 w:3",
		"read id:1 ord:acq val:"+address+" rf:3")
}

func TestCell(t *testing.T) {
	var c mem.Cell[int]
	expect(t, recorded(t, func() {
		c.Get()
		c.Set(3)
		c.Get()
		c.Take()
		c.Get()
		c.Set(0)
	}),
		"cell id:1",
		"read id:1 ord:na val:0 rf:0",
		"write id:1 ord:na val:3 w:1",
		"read id:1 ord:na val:3 rf:1",
		"read id:1 ord:na val:3 rf:1",
		"clear id:1 ord:na w:2",
		"read id:1 ord:na val:0 rf:2",
		"write id:1 ord:na val:0 w:3")
}

func TestHashedValueIsTheSameInEveryPlace(t *testing.T) {
	var first, second mem.Cell[string]
	events := only(recorded(t, func() {
		first.Set("a")
		second.Set(first.Take())
		first.Set("b")
	}), event.Read, event.Write, event.Reset)
	if len(events) != 4 || events[1].Value != events[0].Value || events[2].Value != events[0].Value || events[3].Value == events[0].Value {
		t.Errorf("got %+v", events)
	}
}

func TestFencesAndEdges(t *testing.T) {
	var first, second mem.Edge
	expect(t, recorded(t, func() {
		mem.Fence(mem.Acquire)
		mem.Fence(mem.Release)
		mem.Fence(mem.AcqRel)
		mem.Fence(mem.SeqCst)
		first.Release()
		second.Acquire()
		first.Acquire()
	}),
		"fence ord:acq", "fence ord:rel", "fence ord:acq_rel", "fence ord:sc",
		"edge id:1", "release id:1", "edge id:2", "acquire id:2", "acquire id:1")
}

func TestEachReadSeesTheLatestWrite(t *testing.T) {
	const goroutines, rounds = 4, 500
	var x mem.Int64
	events := only(recorded(t, func() {
		var all sync.WaitGroup
		for range goroutines {
			all.Go(func() {
				for range rounds {
					old := x.Load(mem.Relaxed)
					x.CompareAndSwap(old, old+1, mem.Relaxed, mem.Relaxed)
					x.Store(old+2, mem.Release)
				}
			})
		}
		all.Wait()
	}), event.Read, event.Write, event.Update, event.Reset)

	var latest event.Event
	counts := map[int64]int{}
	for _, e := range events {
		counts[e.Thread]++
		if e.Kind.Reads() && e.From != latest.Write || e.Kind.Writes() && e.Write != latest.Write+1 ||
			e.Kind == event.Read && e.Value != latest.Value ||
			e.Kind == event.Update && (e.Old != latest.Value || e.Value != e.Old+1) {
			t.Fatalf("%+v follows %+v", e, latest)
		}
		if e.Kind.Writes() {
			latest = e
		}
	}
	if len(events) != 3*goroutines*rounds || len(counts) != goroutines || latest.Value != x.Load(mem.Relaxed) {
		t.Errorf("the goroutines made %v events, and the last write is %+v", counts, latest)
	}
}
