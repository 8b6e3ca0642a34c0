package faa

import (
	"github.com/fenced-go/fenced/internal/proc"
	"github.com/fenced-go/fenced/mem"
)

const counterSpec = "faa-counter"

// Counter is a sum that many goroutines add to often, and that is read seldom.
// Each processor adds to a stripe of its own, so adds do not contend. Arithmetic
// wraps around. The zero value is 0. It must not be copied after first use.
//
// The first Add allocates a cache line for each of GOMAXPROCS, and a later one
// allocates again if that has grown. Use [Int64] to act on an exact value, as a
// limit or a reference count does.
type Counter struct {
	_          incomparable
	processors proc.Set
	newest     mem.Pointer[stripes] `fenced:"newest"`
}

// Add adds delta. It synchronizes before the return of each Load that counts it.
// Apart from allocating it is wait-free.
//
//	{Counter(c)} c.Add(d) {Counter(c) ∧ d is one of c's terms}
func (c *Counter) Add(delta int64) {
	if mem.Checked {
		defer mem.Begin(c, counterSpec, "Add", mem.Var(&delta)).End()
	}
	// Acquire: receives the stripes from their maker. It comes before the pin so
	// that a nil c panics, which is fatal while pinned.
	s := c.newest.Load(mem.Acquire)
	if s == nil {
		s = c.grow(nil, 0)
	}
	processor := c.processors.Pin()
	for processor >= s.count.Get() {
		c.processors.Unpin(processor)
		s = c.grow(s, processor)
		processor = c.processors.Pin()
	}
	// As a method of stripes, this operation would not inline.
	var onStripe mem.Call
	if mem.Checked {
		onStripe = mem.Begin(s, stripesSpec, "add", mem.Var(&processor), mem.Var(&delta), mem.Var(new(c.processors.Exclusive())))
	}
	// Release: hands what came before this Add to a Load that counts it.
	if stripe := &s.words[processor*spacing()]; c.processors.Exclusive() {
		// Relaxed: the pin orders this load after the stripe's last store.
		stripe.Store(stripe.Load(mem.Relaxed)+delta, mem.Release)
	} else {
		stripe.Add(delta, mem.Release)
	}
	if mem.Checked {
		onStripe.End()
	}
	c.processors.Unpin(processor)
}

// grow returns at least twice as many stripes as old, which is nil or has none for
// the processor. Old stays in the chain, since other goroutines may be adding to it.
func (c *Counter) grow(old *stripes, processor int) *stripes {
	count := max(proc.Count(), processor+1)
	if old != nil {
		count = max(count, 2*old.count.Get())
	}
	s := newStripes(count, old)
	// Release: hands the new stripes to every Add and Load.
	if c.newest.CompareAndSwap(old, s, mem.Release, mem.Relaxed) {
		return s
	}
	// Acquire: receives the stripes of the goroutine that won.
	return c.newest.Load(mem.Acquire)
}

// Load returns the sum of every Add that happens before the call, and of some
// concurrent ones, each counted whole and once. That includes all that were counted
// by a Load that happens before it. So it is exact once the adders have been waited
// for, and with no negative deltas one goroutine never sees it fall, until it wraps.
//
// It is not a snapshot: it can count a concurrent Add(-1) and miss the Add(1) before
// it, and so return a value that the sum never had. It is not sequentially
// consistent either. It is wait-free, and reads every stripe.
//
//	{Counter(c)} c.Load() {y. Counter(c) ∧ y sums the terms that happen before it, and some concurrent ones}
func (c *Counter) Load() (sum int64) {
	if mem.Checked {
		defer mem.Begin(c, counterSpec, "Load").End(mem.Var(&sum))
	}
	// Acquire: receives the stripes from their maker.
	for s := c.newest.Load(mem.Acquire); s != nil; s = s.older.Get() {
		sum += s.sum()
	}
	return sum
}
