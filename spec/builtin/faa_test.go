//go:build fenced

package builtin_test

import (
	"math"
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/faa"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
)

func TestIntegersHoldAcrossTheWrap(t *testing.T) {
	checktest.Expect(t, checktest.Run(t, func() {
		signed, unsigned, wide := faa.NewInt32(math.MaxInt32-1), faa.NewUint32(1), faa.NewUint64(math.MaxInt64)
		together(4, func(int) {
			for range 20 {
				signed.Inc()
				unsigned.CompareAndSwap(unsigned.Dec(), math.MaxUint32)
				wide.Store(wide.Swap(wide.Add(math.MaxInt64)))
			}
		})
	}))
}

func TestCounterHolds(t *testing.T) {
	for name, terms := range map[string][]int64{
		"with terms of both signs": {3, -2, 0},
		"across the wrap":          {math.MaxInt64, math.MinInt64, math.MaxInt64, 1},
	} {
		t.Run(name, func(t *testing.T) {
			// Strict, since the model of the processors shows every hand-over of a stripe.
			report := checktest.Run(t, func() {
				var c faa.Counter
				checktest.Each(8, func(int) {
					for i := range 30 {
						c.Add(terms[i%len(terms)])
						c.Load()
					}
				})
				c.Load()
			}, checker.Strict())
			checktest.Expect(t, report)
			if got := report.Operations["faa-counter"]; got != 8*30*2+1 {
				t.Errorf("%d operations were checked", got)
			}
		})
	}
}

func TestCounterFromBeforeTheRecording(t *testing.T) {
	var c faa.Counter
	c.Add(100)
	checktest.Expect(t, checktest.Run(t, func() {
		together(4, func(int) { c.Add(1) })
		c.Load()
	}))
}

func TestAnAddPublishesToALoadAndNotToOtherCounters(t *testing.T) {
	program := func(look func(*faa.Counter)) func() {
		return func() {
			var c, other faa.Counter
			var data mem.Cell[int]
			checktest.Elsewhere(func() {
				data.Set(1)
				c.Add(1)
			})
			other.Add(1)
			look(&c)
			data.Get()
		}
	}
	checktest.Expect(t, checktest.Run(t, program(func(c *faa.Counter) { c.Load() })))
	checktest.Expect(t, checktest.Run(t, program(func(*faa.Counter) {})), "data-race")
}

func TestACrowdOfAddersLeavesAShortTrace(t *testing.T) {
	const adders = 500
	report := checktest.Run(t, func() {
		var c faa.Counter
		together(adders, func(int) { c.Add(1) })
	})
	checktest.Expect(t, report)
	if report.Events > 50*adders {
		t.Errorf("%d adds took %d events", adders, report.Events)
	}
}
