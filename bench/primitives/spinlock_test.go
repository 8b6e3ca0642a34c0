package primitives

import (
	"sync"
	"testing"

	"github.com/fenced-go/fenced/spinlock"
)

// Goroutines do nothing but lock. That rewards a lock which lets its holder take
// it again, so these measure throughput and not fairness.
func BenchmarkLock1(b *testing.B)  { compareLocks(b, 1, countUnderMutex) }
func BenchmarkLock2(b *testing.B)  { compareLocks(b, 2, countUnderMutex) }
func BenchmarkLock8(b *testing.B)  { compareLocks(b, 8, countUnderMutex) }
func BenchmarkLock64(b *testing.B) { compareLocks(b, 64, countUnderMutex) }

// Each goroutine works outside the lock too, so that the lock changes hands often
// and a waiter that looks too seldom wastes time.
func BenchmarkLock2WithWork(b *testing.B) {
	b.Run("ours", func(b *testing.B) { contendForLock(b, 2, countBetweenWork[spinlock.Mutex]) })
	b.Run("sync.Mutex", func(b *testing.B) { contendForLock(b, 2, countBetweenWork[sync.Mutex]) })
}

func BenchmarkGuardedLock1(b *testing.B) { compareLocks(b, 1, countUnderGuarded) }
func BenchmarkGuardedLock2(b *testing.B) { compareLocks(b, 2, countUnderGuarded) }

// These show the price of fairness: under contention every turn changes hands.
func BenchmarkTicketLock1(b *testing.B) { compareLocks(b, 1, countUnderTicket) }
func BenchmarkTicketLock2(b *testing.B) { compareLocks(b, 2, countUnderTicket) }
func BenchmarkTicketLock8(b *testing.B) { compareLocks(b, 8, countUnderTicket) }

// A lockWorkload makes a lock and a count. Add raises the count n times, under
// the lock. Each lock spells its loop out: a call through an interface or a type
// parameter would cost as much as the difference being measured.
type lockWorkload func() (add func(n int), count func() int)

func compareLocks(b *testing.B, goroutines int, ours lockWorkload) {
	b.Run("ours", func(b *testing.B) { contendForLock(b, goroutines, ours) })
	b.Run("sync.Mutex", func(b *testing.B) { contendForLock(b, goroutines, countUnderSyncMutex) })
}

func contendForLock(b *testing.B, goroutines int, workload lockWorkload) {
	add, count := workload()
	var all sync.WaitGroup
	for i := range goroutines {
		all.Go(func() { add((b.N + i) / goroutines) })
	}
	all.Wait()
	checkCount(b, count())
}

// lockedCount is padded, so that the next object is not on its cache line.
type lockedCount[L any] struct {
	lock  L
	count int
	_     [64]byte
}

//go:noinline
func countUnderSyncMutex() (add func(int), count func() int) {
	c := new(lockedCount[sync.Mutex])
	return func(n int) {
		for range n {
			c.lock.Lock()
			c.count++
			c.lock.Unlock()
		}
	}, func() int { return c.count }
}

//go:noinline
func countUnderMutex() (add func(int), count func() int) {
	c := new(lockedCount[spinlock.Mutex])
	return func(n int) {
		for range n {
			c.lock.Lock()
			c.count++
			c.lock.Unlock()
		}
	}, func() int { return c.count }
}

//go:noinline
func countUnderTicket() (add func(int), count func() int) {
	c := new(lockedCount[spinlock.Ticket])
	return func(n int) {
		for range n {
			c.lock.Lock()
			c.count++
			c.lock.Unlock()
		}
	}, func() int { return c.count }
}

//go:noinline
func countUnderGuarded() (add func(int), count func() int) {
	g := spinlock.NewGuarded(lockedCount[struct{}]{}, nil)
	add = func(n int) {
		for range n {
			h := g.Lock()
			h.Value().count++
			h.Unlock()
		}
	}
	return add, func() int {
		c, _ := g.Take()
		return c.count
	}
}

// countBetweenWork can afford an indirect call, beside some 300 ns of work.
func countBetweenWork[L any, P interface {
	*L
	sync.Locker
}]() (add func(int), count func() int) {
	c := new(lockedCount[L])
	return func(n int) {
		x := uint64(1)
		for range n {
			for range 200 {
				x = x*6364136223846793005 + 2 // stays odd
			}
			P(&c.lock).Lock()
			c.count += int(x & 1)
			P(&c.lock).Unlock()
		}
	}, func() int { return c.count }
}
