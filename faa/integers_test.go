package faa_test

import (
	"testing"

	"github.com/fenced-go/fenced/faa"
	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
)

type word interface {
	int32 | int64 | uint32 | uint64
}

// common is what our integers share with those of go.uber.org/atomic.
type common[W word] interface {
	Load() W
	Store(W)
	Add(W) W
	Sub(W) W
	Inc() W
	Dec() W
	Swap(W) W
	CAS(old, value W) bool
	CompareAndSwap(old, value W) bool
	String() string
	MarshalJSON() ([]byte, error)
	UnmarshalJSON([]byte) error
}

type integer[W word] interface {
	common[W]
	FetchAdd(W) W
	Update(func(W) W) W
	LoadExplicit(mem.LoadOrder) W
	StoreExplicit(W, mem.StoreOrder)
	FetchAddExplicit(W, mem.Order) W
	SwapExplicit(W, mem.Order) W
	CompareAndSwapExplicit(old, value W, success mem.Order, failure mem.LoadOrder) bool
	UpdateExplicit(func(W) W, mem.Order) W
}

func TestEveryOrderDoesTheSameArithmetic(t *testing.T) {
	t.Run("Int32", everyOrder(new(faa.Int32)))
	t.Run("Int64", everyOrder(new(faa.Int64)))
	t.Run("Uint32", everyOrder(new(faa.Uint32)))
	t.Run("Uint64", everyOrder(new(faa.Uint64)))
}

func everyOrder[W word](n integer[W]) func(*testing.T) {
	return func(t *testing.T) {
		for i, order := range []mem.Order{mem.Relaxed, mem.Acquire, mem.Release, mem.AcqRel, mem.SeqCst} {
			load := []mem.LoadOrder{mem.Relaxed, mem.Acquire, mem.SeqCst}[i%3]
			n.StoreExplicit(^W(0), []mem.StoreOrder{mem.Relaxed, mem.Release, mem.SeqCst}[i%3])
			expect.Equal(t, "FetchAddExplicit", n.FetchAddExplicit(6, order), ^W(0))
			expect.Equal(t, "UpdateExplicit", n.UpdateExplicit(func(v W) W { return 3 * v }, order), 5)
			expect.Equal(t, "SwapExplicit", n.SwapExplicit(7, order), 15)
			expect.Equal(t, "CompareAndSwapExplicit from another value", n.CompareAndSwapExplicit(8, 1, order, load), false)
			expect.Equal(t, "CompareAndSwapExplicit", n.CompareAndSwapExplicit(7, 9, order, load), true)
			expect.Equal(t, "LoadExplicit", n.LoadExplicit(load), 9)
		}
	}
}

func TestIntegersDoNotAllocate(t *testing.T) {
	t.Run("Int32", noAllocation(new(faa.Int32)))
	t.Run("Int64", noAllocation(new(faa.Int64)))
	t.Run("Uint32", noAllocation(new(faa.Uint32)))
	t.Run("Uint64", noAllocation(new(faa.Uint64)))
}

func noAllocation[W word](n integer[W]) func(*testing.T) {
	double := func(v W) W { return 2 * v }
	return func(t *testing.T) {
		expect.Allocations(t, 0, func() {
			n.Store(n.Add(n.Sub(n.FetchAdd(n.Load()))))
			n.CompareAndSwap(n.Inc(), n.Swap(n.Dec()))
			n.StoreExplicit(n.Update(double), mem.Release)
		})
	}
}
