// Package spinlock provides a lock for short critical sections.
//
// The algorithm is the test-and-test-and-set lock of He, Vafeiadis, Qin and
// Ferreira, "Reasoning about Fences and Relaxed Atomics", section 10.2, with
// the orders and spec of Doko's thesis on FSL and Weasel, section 3.1.6.
package spinlock

import (
	"github.com/fenced-go/fenced/internal/backoff"
	"github.com/fenced-go/fenced/mem"
)

const specName = "spinlock"

const (
	unlocked = 0
	locked   = 1
)

// Mutex is a mutual exclusion lock. The zero value is unlocked. It must not be
// copied after first use.
//
// Each Unlock synchronizes before the next Lock or successful TryLock.
//
// A waiter spins briefly, then yields, then polls about once a millisecond.
// Nothing queues, so the lock is not fair: prefer [sync.Mutex] where a holder
// may block. As there, one goroutine may lock and another unlock.
type Mutex struct {
	state mem.Uint32 `fenced:"state"`
}

// Lock waits until it holds the lock.
//
//	{Lock(m, R)} m.Lock() {Lock(m, R) ∗ R}
func (m *Mutex) Lock() {
	if mem.Checked {
		defer mem.Begin(m, specName, "Lock").End()
	}
	// Acquire: receives R from the last Unlock.
	if !m.state.CompareAndSwap(unlocked, locked, mem.Acquire, mem.Relaxed) {
		m.lockSlow()
	}
}

func (m *Mutex) lockSlow() {
	var delay backoff.Backoff
	for {
		delay.Wait()
		if m.tryLock() {
			return
		}
	}
}

// TryLock takes the lock if it is free, and reports whether it did. A failed
// TryLock synchronizes with nothing.
//
//	{Lock(m, R)} m.TryLock() {ok. Lock(m, R) ∗ (ok ? R : emp)}
func (m *Mutex) TryLock() (ok bool) {
	if mem.Checked {
		defer mem.Begin(m, specName, "TryLock").End(mem.Var(&ok))
	}
	return m.tryLock()
}

func (m *Mutex) tryLock() bool {
	// The load keeps waiters from taking the cache line away from the holder.
	return m.state.Load(mem.Relaxed) == unlocked &&
		// Acquire: receives R from the last Unlock.
		m.state.CompareAndSwap(unlocked, locked, mem.Acquire, mem.Relaxed)
}

// Unlock frees the lock. It panics if the lock is not held.
//
//	{Lock(m, R) ∗ R} m.Unlock() {Lock(m, R)}
func (m *Mutex) Unlock() {
	if mem.Checked {
		defer mem.Begin(m, specName, "Unlock").End()
	}
	if m.state.Load(mem.Relaxed) == unlocked {
		panic("spinlock: Unlock of an unlocked Mutex")
	}
	// Release: hands R to the next holder.
	m.state.Store(unlocked, mem.Release)
}
