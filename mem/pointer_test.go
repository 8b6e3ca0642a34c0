package mem_test

import (
	"runtime"
	"testing"
	"weak"

	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
)

// page is too large to share a block of the allocator with another object.
type page [64]int

func TestPointer(t *testing.T) {
	checkVariable(t, new(mem.Pointer[int]), new(1), new(2))
}

func TestPointerKeepsItsTargetAlive(t *testing.T) {
	for _, order := range storeOrders {
		var p mem.Pointer[page]
		p.Store(&page{7}, order)
		target := weak.Make(p.Load(mem.Relaxed))
		runtime.GC()
		expect.Equal(t, "target after a collection", target.Value(), p.Load(mem.Relaxed))
	}
}

func TestPointerDoesNotAllocate(t *testing.T) {
	p, target := new(mem.Pointer[int]), new(int)
	expect.Allocations(t, 0, func() {
		p.Store(target, mem.Release)
		p.CompareAndSwap(p.Load(mem.Acquire), p.Swap(nil, mem.AcqRel), mem.SeqCst, mem.Relaxed)
	})
}
