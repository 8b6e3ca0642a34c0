//go:build fenced

package faa_test

import (
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/faa"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
)

// counters makes the scenarios of one kind of Counter. It grows its stripes as
// goroutines turn up on new processors. The terms are different bits, so a sum
// says which of them it counts.
type counters func() *faa.Counter

func newPinnedCounter() *faa.Counter { return new(faa.Counter) }

func (k counters) scenarios(name string) []checktest.Scenario {
	return []checktest.Scenario{
		{Name: name + "/1 adds and 1 collects", Body: k.collects(1)},
		{Name: name + "/2 add", Body: k.add(2)},
		{Name: name + "/2 add and 1 collects", Body: k.collects(2)},
		{Name: name + "/3 add to 3 stripes", Body: k.reserving(3).add(3)},
		{Name: name + "/3 add", Body: k.add(3), Large: true},
		{Name: name + "/2 add and load", Body: k.seeTheirOwn},
		{Name: name + "/1 adds twice and 2 load in turn", Body: k.loadsInTurn},
		{Name: name + "/2 add and 1 loads twice", Body: k.loadsTwice, Large: true},
	}
}

func (k counters) reserving(stripes int) counters {
	return func() *faa.Counter {
		c := k()
		faa.Reserve(c, stripes)
		return c
	}
}

func (k counters) add(adders int) func(testing.TB) {
	return func(t testing.TB) {
		c := k()
		checktest.Each(adders, func(i int) { c.Add(1 << i) })
		if sum := c.Load(); sum != 1<<adders-1 {
			t.Errorf("the sum is %b", sum)
		}
	}
}

func (k counters) collects(adders int) func(testing.TB) {
	return func(t testing.TB) {
		c := k()
		parts := make([]mem.Cell[int], adders)
		checktest.Each(adders+1, func(i int) {
			if i < adders {
				parts[i].Set(i + 1)
				c.Add(1 << i)
				return
			}
			sum := c.Load()
			for j := range parts {
				if sum>>j&1 == 1 && parts[j].Get() != j+1 {
					t.Errorf("part %d is counted but not filled", j)
				}
			}
		})
	}
}

func (k counters) seeTheirOwn(t testing.TB) {
	c := k()
	checktest.Each(2, func(i int) {
		c.Add(1 << i)
		if sum := c.Load(); sum != 1<<i && sum != 0b11 {
			t.Errorf("after adding %b, the sum is %b", 1<<i, sum)
		}
	})
}

func (k counters) loadsInTurn(t testing.TB) {
	c := k()
	var first mem.Int64
	checktest.All(
		func() {
			c.Add(0b01)
			c.Add(0b10)
		},
		func() { first.Store(c.Load(), mem.Release) },
		func() {
			earlier := first.Load(mem.Acquire)
			if later := c.Load(); earlier&^later != 0 {
				t.Errorf("a Load of %b happens before one of %b", earlier, later)
			}
		},
	)
}

func (k counters) loadsTwice(t testing.TB) {
	c := k()
	checktest.All(func() { c.Add(0b01) }, func() { c.Add(0b10) }, func() {
		if earlier, later := c.Load(), c.Load(); earlier&^later != 0 || later&^0b11 != 0 {
			t.Errorf("a Load of %b comes before one of %b", earlier, later)
		}
	})
}

// The documentation warns of this outcome.
func TestExploreFindsThatLoadIsNoSnapshot(t *testing.T) {
	checktest.SkipLarge(t)
	sums := map[int64]bool{}
	checker.Explore(t, func() {
		c := counters(newPinnedCounter).reserving(2)()
		var raised mem.Bool
		var sum int64
		checktest.All(
			func() {
				c.Add(1)
				raised.Store(true, mem.Release)
			},
			func() {
				if raised.Load(mem.Acquire) {
					c.Add(-1)
				}
			},
			func() { sum = c.Load() },
			func() { c.Add(0) }, // takes a processor, so that the others can differ
		)
		sums[sum] = true
	})
	if len(sums) != 3 || !sums[-1] || !sums[0] || !sums[1] {
		t.Errorf("the sums are %v, want -1, 0 and 1", sums)
	}
}
