//go:build fenced

package ringbuffer

import (
	"fmt"
	"math"
	"runtime"
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
)

func TestExplore(t *testing.T) { checktest.Explore(t, scenarios) }

func TestOrdersAreNeeded(t *testing.T) { checktest.AuditFiles(t, "ringbuffer", scenarios, outsideMPMC) }

// Capacities 1, 2 and 3 have 1, 2 and 4 slots, so each of these but the first
// can use a slot again.
var scenarios = append([]checktest.Scenario{
	// The pop sees the push, or finds the ring empty.
	{Name: "capacity 1, 1 try each", Body: tries(1, 1), Executions: 2},
	{Name: "capacity 1, 3 tries each", Body: tries(1, 3)},
	{Name: "capacity 2, 4 tries each", Body: tries(2, 4), Large: true},
	{Name: "capacity 3, 5 tries each", Body: tries(3, 5), Large: true},
	{Name: "capacity 1, 3 items", Body: stream(1, 3, 0), Large: true},
	{Name: "capacity 2, 4 items", Body: stream(2, 4, 0), Large: true},
	{Name: "capacity 3, 5 items", Body: stream(3, 5, 0), Large: true},
}, spscScenarios...)

// The spec counts items from 0 and without bound, so it is left out here. Races
// and the order of the items are still checked.
func TestPresetCountsWrapAroundInEveryExecution(t *testing.T) {
	var presets []checktest.Scenario
	for capacity := 1; capacity <= 3; capacity++ {
		for short := range uint64(capacity + 1) {
			presets = append(presets, checktest.Scenario{
				Name: fmt.Sprintf("capacity %d, %d short of the maximum", capacity, short),
				Body: stream(capacity, capacity+1, math.MaxUint64-short), Options: []checker.Option{checker.Only()}, Large: capacity > 1,
			})
		}
	}
	checktest.Explore(t, presets)
}

func TestExplorationMeetsAFullAndAnEmptyRing(t *testing.T) {
	checktest.SkipLarge(t)
	for capacity := 1; capacity <= 3; capacity++ {
		var full, empty, neither bool
		checker.Explore(t, func() {
			pushed, popped := exchange(t, capacity, capacity+1)
			full, empty = full || pushed == capacity, empty || popped == 0
			neither = neither || popped == capacity+1
		})
		if !full || !empty || !neither {
			t.Errorf("capacity %d: some execution met a full ring: %t, an empty one: %t, neither: %t", capacity, full, empty, neither)
		}
	}
}

// parcel is data that only the ring hands over.
type parcel = *mem.Cell[int]

func newParcel(number int) parcel {
	p := new(mem.Cell[int])
	p.Set(number)
	return p
}

func expectParcel(t testing.TB, p parcel, number int) {
	if got := p.Take(); got != number {
		t.Errorf("item %d came out as number %d", got, number)
	}
}

func tries(capacity, n int) func(testing.TB) {
	return func(t testing.TB) { exchange(t, capacity, n) }
}

// exchange has each side try n times, and then drains the ring. It returns how many
// of the tries succeeded.
func exchange(t testing.TB, capacity, n int) (pushed, popped int) {
	p, c := NewSPSC[parcel](capacity)
	checktest.All(func() {
		for range n {
			if p.TryPush(newParcel(pushed)) {
				pushed++
			}
		}
	}, func() {
		for range n {
			if item, ok := c.TryPop(); ok {
				expectParcel(t, item, popped)
				popped++
			}
		}
	})
	left := 0
	for item, ok := c.TryPop(); ok; item, ok = c.TryPop() {
		expectParcel(t, item, popped+left)
		left++
	}
	if popped+left != pushed || left > capacity || pushed < min(n, capacity) {
		t.Errorf("%d items went in, %d came out, and %d were left", pushed, popped, left)
	}
	return pushed, popped
}

// stream has each side wait until all the items have passed. The counts begin at start.
func stream(capacity, items int, start uint64) func(testing.TB) {
	return func(t testing.TB) {
		p, c := NewSPSC[parcel](capacity)
		if r := p.ring; start != 0 {
			r.head.Store(start, mem.Relaxed)
			r.tail.Store(start, mem.Relaxed)
			r.seenHead.Set(start)
			r.seenTail.Set(start)
		}
		checktest.All(func() {
			for i := range items {
				for item := newParcel(i); !p.TryPush(item); {
					runtime.Gosched()
				}
			}
		}, func() {
			for i := 0; i < items; {
				if item, ok := c.TryPop(); ok {
					expectParcel(t, item, i)
					i++
				}
			}
		})
		if _, ok := c.TryPop(); ok {
			t.Error("an item came out twice")
		}
	}
}
