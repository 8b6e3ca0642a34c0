package mem_test

import (
	"math"
	"testing"
	"unsafe"

	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
)

var (
	orders      = []mem.Order{mem.Relaxed, mem.Acquire, mem.Release, mem.AcqRel, mem.SeqCst}
	loadOrders  = []mem.LoadOrder{mem.Relaxed, mem.Acquire, mem.SeqCst}
	storeOrders = []mem.StoreOrder{mem.Relaxed, mem.Release, mem.SeqCst}
)

type variable[T comparable] interface {
	Load(mem.LoadOrder) T
	Store(T, mem.StoreOrder)
	Swap(T, mem.Order) T
	CompareAndSwap(old, value T, success mem.Order, failure mem.LoadOrder) bool
}

type integer interface {
	int32 | int64 | uint32 | uint64
}

type counter[T integer] interface {
	variable[T]
	Add(T, mem.Order) T
}

// checkVariable runs each access in each order on a zero x, with two distinct values.
func checkVariable[T comparable](t *testing.T, x variable[T], a, b T) {
	t.Helper()
	var zero T
	expect.Equal(t, "zero value", x.Load(mem.Relaxed), zero)
	for _, store := range storeOrders {
		for _, load := range loadOrders {
			for _, value := range []T{a, b, zero} {
				x.Store(value, store)
				expect.Equal(t, "Load after Store", x.Load(load), value)
			}
		}
	}
	for _, order := range orders {
		for _, failure := range loadOrders {
			x.Store(a, mem.Relaxed)
			expect.Equal(t, "Swap", x.Swap(b, order), a)
			expect.Equal(t, "CompareAndSwap from the wrong value", x.CompareAndSwap(a, a, order, failure), false)
			expect.Equal(t, "Load after a failed CompareAndSwap", x.Load(failure), b)
			expect.Equal(t, "CompareAndSwap from the right value", x.CompareAndSwap(b, a, order, failure), true)
			expect.Equal(t, "Load after CompareAndSwap", x.Load(failure), a)
		}
	}
}

func checkInteger[T integer](t *testing.T, x counter[T], least, most T) {
	t.Helper()
	checkVariable(t, x, least+1, most)
	for _, order := range orders {
		x.Store(most-2, mem.Relaxed)
		expect.Equal(t, "Add", x.Add(2, order), most)
		expect.Equal(t, "Add past the maximum", x.Add(1, order), least)
	}

	x.Store(0, mem.Relaxed)
	calls := expect.Contend(func() {
		x.Add(1, mem.Relaxed)
		for old := x.Load(mem.Relaxed); !x.CompareAndSwap(old, old+1, mem.Relaxed, mem.Relaxed); {
			old = x.Load(mem.Relaxed)
		}
	})
	expect.Equal(t, "sum of concurrent updates", x.Load(mem.Relaxed), T(2*calls))
}

func TestInt32(t *testing.T)  { checkInteger[int32](t, new(mem.Int32), math.MinInt32, math.MaxInt32) }
func TestInt64(t *testing.T)  { checkInteger[int64](t, new(mem.Int64), math.MinInt64, math.MaxInt64) }
func TestUint32(t *testing.T) { checkInteger[uint32](t, new(mem.Uint32), 0, math.MaxUint32) }
func TestUint64(t *testing.T) { checkInteger[uint64](t, new(mem.Uint64), 0, math.MaxUint64) }

// The stores are assembly, where nothing else checks the operand size.
func TestStoreLeavesItsNeighboursAlone(t *testing.T) {
	for _, order := range storeOrders {
		var words [3]mem.Uint32
		for i := range words {
			words[i].Store(math.MaxUint32, mem.SeqCst)
		}
		words[1].Store(0, order)
		expect.Equal(t, "word before", words[0].Load(mem.Relaxed), math.MaxUint32)
		expect.Equal(t, "word after", words[2].Load(mem.Relaxed), math.MaxUint32)
	}
}

// On 386 and arm a plain int64 is aligned to 4 bytes, and an atomic access to it panics.
func TestWideIntegersAreAlignedInsideStructs(t *testing.T) {
	s := new(struct {
		_        uint32
		signed   mem.Int64
		_        uint32
		unsigned mem.Uint64
	})
	expect.Equal(t, "alignment of Int64", unsafe.Alignof(s.signed), 8)
	expect.Equal(t, "alignment of Uint64", unsafe.Alignof(s.unsigned), 8)
	expect.Equal(t, "Int64.Add", s.signed.Add(-1<<40, mem.Relaxed), -1<<40)
	expect.Equal(t, "Uint64.Add", s.unsigned.Add(1<<40, mem.Relaxed), 1<<40)
}

func TestIntegersDoNotAllocate(t *testing.T) {
	var x mem.Int64 // outside, since 32-bit platforms align it by moving it to the heap
	expect.Allocations(t, 0, func() {
		x.Store(1, mem.Release)
		x.Add(x.Load(mem.Acquire), mem.AcqRel)
		x.CompareAndSwap(x.Swap(3, mem.SeqCst), 4, mem.Release, mem.Relaxed)
		var y mem.Uint32
		y.Store(1, mem.Release)
		mem.Fence(mem.SeqCst)
	})
}
