package mem_test

import (
	"runtime"
	"testing"
	"weak"

	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
)

func TestCellHoldsTheLastValueSet(t *testing.T) {
	var c mem.Cell[string]
	c.Set("first")
	c.Set("second")
	expect.Equal(t, "Get", c.Get(), "second")
	expect.Equal(t, "Take after Get", c.Take(), "second")
}

func TestCellKeepsNothingAliveAfterTake(t *testing.T) {
	c := new(mem.Cell[*page])
	c.Set(new(page))
	taken := weak.Make(c.Take())
	runtime.GC()
	expect.Equal(t, "taken value after a collection", taken.Value(), nil)
	runtime.KeepAlive(c)
}

func TestMisuseOfAnEmptyCellReadsZero(t *testing.T) {
	var c mem.Cell[int]
	expect.Equal(t, "Get before Set", c.Get(), 0)
	c.Set(1)
	c.Take()
	expect.Equal(t, "Get after Take", c.Get(), 0)
}

func TestCellDoesNotAllocate(t *testing.T) {
	expect.Allocations(t, 0, func() {
		var c mem.Cell[page]
		c.Set(page{1})
		c.Set(c.Get())
		c.Take()
	})
}
