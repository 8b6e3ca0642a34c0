//go:build fenced

package faa_test

import (
	"slices"
	"testing"

	"github.com/fenced-go/fenced/faa"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
)

func TestExplore(t *testing.T) { checktest.Explore(t, scenarios) }

func TestOrdersAreNeeded(t *testing.T) { checktest.Audit(t, "faa", scenarios) }

var scenarios = []checktest.Scenario{
	{Name: "3 add, relaxed", Body: tickets(add(mem.Relaxed), add(mem.Relaxed), add(mem.Relaxed)), Executions: 6},
	{Name: "3 update, relaxed", Body: tickets(update(mem.Relaxed), update(mem.Relaxed), update(mem.Relaxed))},
	{Name: "2 add and 1 updates", Body: tickets(defaultAdd, defaultAdd, defaultUpdate)},

	// Each of the three loads sees 0 or 1, but not all see 0.
	{Name: "store buffering with Add", Body: storeBuffering(defaultAdd), Executions: 2*2*2 - 1},
	{Name: "store buffering with Update", Body: storeBuffering(defaultUpdate), Executions: 2*2*2 - 1},

	{Name: "the last to add collects", Body: lastCollects(add(mem.AcqRel)), Executions: 6},
	{Name: "the last to update collects", Body: lastCollects(update(mem.AcqRel))},
	{Name: "2 add with release and 1 with acquire", Body: oneCollects(add(mem.Release), add(mem.Acquire)), Executions: 6},
	{Name: "2 update with release and 1 with acquire", Body: oneCollects(update(mem.Release), update(mem.Acquire))},
	// The adds come in 2 orders, and the load sees 0, 1 or 2.
	{Name: "2 add and 1 loads", Body: oneCollects(defaultAdd, (*faa.Int64).Load), Executions: 2 * 3},
}

// operation returns the value that it found.
type operation func(*faa.Int64) int64

func successor(v int64) int64 { return v + 1 }

func defaultAdd(n *faa.Int64) int64 { return n.Add(1) - 1 }

func defaultUpdate(n *faa.Int64) int64 { return n.Update(successor) }

func add(order mem.Order) operation {
	return func(n *faa.Int64) int64 { return n.FetchAddExplicit(1, order) }
}

func update(order mem.Order) operation {
	return func(n *faa.Int64) int64 { return n.UpdateExplicit(successor, order) }
}

func tickets(increments ...operation) func(testing.TB) {
	return func(t testing.TB) {
		var n faa.Int64
		drawn := make([]int64, len(increments))
		checktest.Each(len(increments), func(i int) { drawn[i] = increments[i](&n) })
		slices.Sort(drawn)
		if total := n.Load(); total != 3 || !slices.Equal(drawn, []int64{0, 1, 2}) {
			t.Errorf("the tickets are %v, and the total is %d", drawn, total)
		}
	}
}

// storeBuffering has each goroutine raise its own counter, and read the next one's.
func storeBuffering(increment operation) func(testing.TB) {
	return func(t testing.TB) {
		var counters [3]faa.Int64
		var seen [3]int64
		checktest.Each(3, func(i int) {
			increment(&counters[i])
			seen[i] = counters[(i+1)%3].Load()
		})
		if seen == [3]int64{} {
			t.Error("no goroutine saw its neighbour's increment")
		}
	}
}

func expectFilled(t testing.TB, parts []mem.Cell[int]) {
	for i := range parts {
		if got := parts[i].Get(); got != i+1 {
			t.Errorf("part %d is %d", i, got)
		}
	}
}

func lastCollects(increment operation) func(testing.TB) {
	return func(t testing.TB) {
		var done faa.Int64
		var parts [3]mem.Cell[int]
		checktest.Each(3, func(i int) {
			if parts[i].Set(i + 1); increment(&done) == 2 {
				expectFilled(t, parts[:])
			}
		})
	}
}

func oneCollects(publish, look operation) func(testing.TB) {
	return func(t testing.TB) {
		var done faa.Int64
		var parts [2]mem.Cell[int]
		checktest.Each(3, func(i int) {
			if i < len(parts) {
				parts[i].Set(i + 1)
				publish(&done)
			} else if look(&done) == 2 {
				expectFilled(t, parts[:])
			}
		})
	}
}
