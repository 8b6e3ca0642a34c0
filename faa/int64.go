// Package faa provides integers that many goroutines add to.
//
// Addition is the processor's fetch-and-add. The general update is the
// compare-and-swap loop of Doko and Vafeiadis, "Tackling Real-Life Relaxed
// Concurrency with FSL++", figure 7.
package faa

import "github.com/fenced-go/fenced/mem"

const specName = "faa"

// Int64 is an atomic int64 whose arithmetic wraps around. The zero value is 0.
// It must not be copied after first use.
//
// Methods that take no order are sequentially consistent, as in sync/atomic: a
// call synchronizes before every call that observes its effect.
type Int64 struct {
	value mem.Int64 `fenced:"value"`
}

// Load returns the value.
//
//	{U(n, Q)} n.Load() {y. U(n, Q) ∧ y was read from n}
func (n *Int64) Load() (value int64) {
	if mem.Checked {
		defer mem.Begin(n, specName, "Load").End(mem.Var(&value))
	}
	// SeqCst: receives what every earlier update released.
	return n.value.Load(mem.SeqCst)
}

// Add adds delta and returns the new value.
func (n *Int64) Add(delta int64) int64 { return n.FetchAdd(delta) + delta }

// FetchAdd adds delta and returns the old value.
func (n *Int64) FetchAdd(delta int64) int64 { return n.FetchAddExplicit(delta, mem.SeqCst) }

// FetchAddExplicit is [Int64.FetchAdd] with the given order. A counter that
// guards no other data needs only [mem.Relaxed].
//
//	{U(n, Q)} n.FetchAddExplicit(d, τ) {y. U(n, Q) ∧ one update took n from y to y + d}
func (n *Int64) FetchAddExplicit(delta int64, order mem.Order) (old int64) {
	if mem.Checked {
		defer mem.Begin(n, specName, "FetchAdd", mem.Var(&delta)).End(mem.Var(&old))
	}
	return n.value.Add(delta, order) - delta
}

// Update replaces the value v with next(v) in one atomic step, and returns v.
// It is lock-free. Under contention it calls next again with a newer value, so
// next should have no side effects.
func (n *Int64) Update(next func(int64) int64) int64 { return n.UpdateExplicit(next, mem.SeqCst) }

// UpdateExplicit is [Int64.Update] with the given order. The order applies to
// the step that succeeds; next sees values from relaxed loads.
//
//	{U(n, Q)} n.UpdateExplicit(f, τ) {y. U(n, Q) ∧ one update took n from y to f(y)}
func (n *Int64) UpdateExplicit(next func(int64) int64, order mem.Order) (old int64) {
	var value int64
	if mem.Checked {
		defer mem.Begin(n, specName, "Update").End(mem.Var(&old), mem.Var(&value))
	}
	for {
		old = n.value.Load(mem.Relaxed)
		value = next(old)
		if n.value.CompareAndSwap(old, value, order, mem.Relaxed) {
			return old
		}
	}
}
