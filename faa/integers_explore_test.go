//go:build fenced

package faa_test

import (
	"slices"
	"testing"

	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
)

// suite makes the scenarios of one integer type. Calling it makes an integer.
type suite[W word] func(W) integer[W]

// operation returns the value that it found.
type operation[W word] func(integer[W]) W

func integerScenarios[W word, N integer[W]](name string, construct func(W) N) []checktest.Scenario {
	s := suite[W](func(v W) integer[W] { return construct(v) })
	explicit := s.explicitOrders()
	for i := range explicit {
		// The types share a template, so the audit weakens callers' orders in one only.
		explicit[i].Large = name != "Int64"
	}
	all := slices.Concat(s.defaultOrders(), explicit)
	for i := range all {
		all[i].Name = name + "/" + all[i].Name
	}
	return all
}

func successor[W word](v W) W { return v + 1 }

// defaultOrders has a scenario for each method that is sequentially consistent.
// The audit sees only the access that they share, so it would miss one that passes
// a weaker order.
func (s suite[W]) defaultOrders() (all []checktest.Scenario) {
	add := func(name string, write func(integer[W]), changed func(integer[W]) bool) {
		// Each of the three reads sees the write or not, but not all miss it.
		all = append(all, checktest.Scenario{Name: "store buffering with " + name, Body: s.storeBuffering(write, changed), Executions: 2*2*2 - 1})
	}
	store := func(n integer[W]) { n.Store(1) }
	load := func(n integer[W]) bool { return n.Load() != 0 }
	add("Store and Load", store, load)
	add("FetchAdd", func(n integer[W]) { n.FetchAdd(1) }, load)
	add("Swap", func(n integer[W]) { n.Swap(1) }, load)
	add("CompareAndSwap", func(n integer[W]) { n.CompareAndSwap(0, 1) }, load)
	add("a CompareAndSwap that fails", store, func(n integer[W]) bool { return n.CompareAndSwap(1, 1) })
	add("Update", func(n integer[W]) { n.Update(successor) }, load)
	add("Add", func(n integer[W]) { n.Add(1) }, load)
	add("Sub", func(n integer[W]) { n.Sub(1) }, load)
	add("Inc", func(n integer[W]) { n.Inc() }, load)
	add("Dec", func(n integer[W]) { n.Dec() }, load)
	add("CAS", func(n integer[W]) { n.CAS(0, 1) }, load)
	add("UnmarshalJSON", func(n integer[W]) { _ = n.UnmarshalJSON([]byte("1")) }, load)
	add("String", store, func(n integer[W]) bool { return n.String() != "0" })
	add("MarshalJSON", store, func(n integer[W]) bool {
		text, _ := n.MarshalJSON()
		return string(text) != "0"
	})
	return all
}

func (s suite[W]) explicitOrders() []checktest.Scenario {
	load := func(n integer[W]) W { return n.LoadExplicit(mem.Acquire) }
	all := []checktest.Scenario{
		{Name: "1 stores with release and 2 load with acquire", Body: s.broadcast, Executions: 2 * 2},
		// The adds come in 2 orders, and the load sees 0, 1 or 2.
		{Name: "2 add and 1 loads", Body: s.oneCollects(s.add(mem.Release), load), Executions: 2 * 3},
		{Name: "3 swap", Body: s.passAlong, Executions: 6},
	}
	for _, increment := range []struct {
		name       string
		with       func(mem.Order) operation[W]
		executions int64
	}{{"add", s.add, 6}, {"update", s.update, 0}, {"compare and swap", s.compareAndSwap, 0}} {
		name, with, executions := increment.name, increment.with, increment.executions
		all = append(all, []checktest.Scenario{
			{Name: "3 " + name + " across the wrap, relaxed", Body: s.tickets(with(mem.Relaxed)), Executions: executions},
			{Name: "the last to " + name + " collects", Body: s.lastCollects(with(mem.AcqRel)), Executions: executions},
			{Name: "2 " + name + " with release and 1 with acquire", Body: s.oneCollects(with(mem.Release), with(mem.Acquire)), Executions: executions},
		}...)
	}
	return all
}

func (suite[W]) add(order mem.Order) operation[W] {
	return func(n integer[W]) W { return n.FetchAddExplicit(1, order) }
}

func (suite[W]) update(order mem.Order) operation[W] {
	return func(n integer[W]) W { return n.UpdateExplicit(successor, order) }
}

func (suite[W]) compareAndSwap(order mem.Order) operation[W] {
	return func(n integer[W]) W {
		for {
			if v := n.LoadExplicit(mem.Relaxed); n.CompareAndSwapExplicit(v, v+1, order, mem.Relaxed) {
				return v
			}
		}
	}
}

// largest returns the value after which W wraps around.
func largest[W word]() W {
	v := W(1)
	for v+1 > v {
		v = 2*v + 1
	}
	return v
}

func (s suite[W]) tickets(increment operation[W]) func(testing.TB) {
	first := largest[W]() - 1
	return func(t testing.TB) {
		n := s(first)
		drawn := make([]W, 3)
		checktest.Each(3, func(i int) { drawn[i] = increment(n) - first })
		slices.Sort(drawn)
		if total := n.LoadExplicit(mem.Relaxed) - first; total != 3 || !slices.Equal(drawn, []W{0, 1, 2}) {
			t.Errorf("the tickets are %v, and the total is %d", drawn, total)
		}
	}
}

// storeBuffering has each goroutine write its own integer, and read the next one's.
func (s suite[W]) storeBuffering(write func(integer[W]), changed func(integer[W]) bool) func(testing.TB) {
	return func(t testing.TB) {
		integers := [3]integer[W]{s(0), s(0), s(0)}
		var seen [3]bool
		checktest.Each(3, func(i int) {
			write(integers[i])
			seen[i] = changed(integers[(i+1)%3])
		})
		if seen == [3]bool{} {
			t.Error("no goroutine saw its neighbour's write")
		}
	}
}

func (s suite[W]) broadcast(t testing.TB) {
	ready := s(0)
	var parts [1]mem.Cell[int]
	checktest.Each(3, func(i int) {
		if i == 0 {
			parts[0].Set(1)
			ready.StoreExplicit(1, mem.Release)
		} else if ready.LoadExplicit(mem.Acquire) == 1 {
			expectFilled(t, parts[:])
		}
	})
}

// passAlong has each goroutine swap its number in, and read the part of the one before.
func (s suite[W]) passAlong(t testing.TB) {
	last := s(0)
	var parts [3]mem.Cell[W]
	checktest.Each(3, func(i int) {
		parts[i].Set(W(i + 1))
		if before := last.SwapExplicit(W(i+1), mem.AcqRel); before != 0 && parts[before-1].Get() != before {
			t.Errorf("part %d is not filled", before)
		}
	})
}

func (s suite[W]) lastCollects(increment operation[W]) func(testing.TB) {
	return func(t testing.TB) {
		done := s(0)
		var parts [3]mem.Cell[int]
		checktest.Each(3, func(i int) {
			if parts[i].Set(i + 1); increment(done) == 2 {
				expectFilled(t, parts[:])
			}
		})
	}
}

func (s suite[W]) oneCollects(publish, look operation[W]) func(testing.TB) {
	return func(t testing.TB) {
		done := s(0)
		var parts [2]mem.Cell[int]
		checktest.Each(3, func(i int) {
			if i < len(parts) {
				parts[i].Set(i + 1)
				publish(done)
			} else if look(done) == 2 {
				expectFilled(t, parts[:])
			}
		})
	}
}
