package faa_test

import (
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/fenced-go/fenced/faa"
	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
)

func TestArithmeticWraps(t *testing.T) {
	var n faa.Int64
	expect.Equal(t, "Add", n.Add(math.MaxInt64), math.MaxInt64)
	expect.Equal(t, "FetchAdd past the maximum", n.FetchAdd(1), math.MaxInt64)
	expect.Equal(t, "Load", n.Load(), math.MinInt64)
	expect.Equal(t, "Add past the minimum", n.Add(-1), math.MaxInt64)
}

// On 386 and arm a plain int64 in this place would be misaligned.
func TestWorksInsideAStruct(t *testing.T) {
	counters := make([]struct {
		_ uint32
		n faa.Int64
	}, 2)
	for i := range counters {
		expect.Equal(t, "Add", counters[i].n.Add(1<<40), 1<<40)
	}
}

func TestUpdateRetriesWithTheNewerValue(t *testing.T) {
	var n faa.Int64
	var seen []int64
	old := n.Update(func(v int64) int64 {
		if seen = append(seen, v); len(seen) == 1 {
			var rival sync.WaitGroup
			rival.Go(func() { n.Add(10) })
			rival.Wait()
		}
		return v + 1
	})
	if want := []int64{0, 10}; !slices.Equal(seen, want) {
		t.Errorf("next saw %v, want %v", seen, want)
	}
	expect.Equal(t, "Update", old, 10)
	expect.Equal(t, "Load", n.Load(), 11)
}

func TestUpdateChangesNothingIfNextPanics(t *testing.T) {
	var n faa.Int64
	n.Add(7)
	expect.Panic(t, "no next value", func() { n.Update(func(int64) int64 { panic("no next value") }) })
	expect.Equal(t, "Load", n.Load(), 7)
}

func TestConcurrentIncrementsEachGetADifferentValue(t *testing.T) {
	var n faa.Int64
	increments := []func() int64{
		func() int64 { return n.FetchAdd(1) },
		func() int64 { return n.Add(1) - 1 },
		func() int64 { return n.FetchAddExplicit(1, mem.Relaxed) },
		func() int64 { return n.Update(func(v int64) int64 { return v + 1 }) },
	}
	rounds := expect.Rounds(50_000)
	olds := make([]int64, len(increments)*rounds)
	var all sync.WaitGroup
	for g, increment := range increments {
		all.Go(func() {
			for i := range rounds {
				olds[g*rounds+i] = increment()
			}
		})
	}
	all.Wait()
	slices.Sort(olds)
	for i, old := range olds {
		if old != int64(i) {
			t.Fatalf("the old values in order have %d where %d belongs", old, i)
		}
	}
	expect.Equal(t, "Load", n.Load(), int64(len(olds)))
}

func TestContendedIncrementsAreAllCounted(t *testing.T) {
	var n faa.Int64
	calls := expect.Contend(func() {
		n.FetchAddExplicit(1, mem.Relaxed)
		n.Update(func(v int64) int64 { return v + 1 })
	})
	expect.Equal(t, "Load", n.Load(), int64(2*calls))
}
