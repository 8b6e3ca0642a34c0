package primitives

import (
	"sync"
	"testing"

	"github.com/fenced-go/fenced/spinlock"
)

// The loops are spelled out for each type: a call through an interface or a type
// parameter would cost as much as the difference being measured.

func BenchmarkLockUncontended(b *testing.B) {
	b.Run("ours", func(b *testing.B) {
		m, count := new(spinlock.Mutex), 0
		for b.Loop() {
			m.Lock()
			count++
			m.Unlock()
		}
		checkCount(b, count)
	})
	b.Run("sync.Mutex", func(b *testing.B) {
		m, count := new(sync.Mutex), 0
		for b.Loop() {
			m.Lock()
			count++
			m.Unlock()
		}
		checkCount(b, count)
	})
}

// One goroutine for each processor does nothing but lock. This rewards a lock
// that lets its holder take it again, so it measures throughput and not fairness.
func BenchmarkLockContended(b *testing.B) {
	b.Run("ours", func(b *testing.B) {
		var guarded struct {
			spinlock.Mutex
			count int
		}
		b.RunParallel(func(pb *testing.PB) {
			for pb.Next() {
				guarded.Lock()
				guarded.count++
				guarded.Unlock()
			}
		})
		checkCount(b, guarded.count)
	})
	b.Run("sync.Mutex", func(b *testing.B) {
		var guarded struct {
			sync.Mutex
			count int
		}
		b.RunParallel(func(pb *testing.PB) {
			for pb.Next() {
				guarded.Lock()
				guarded.count++
				guarded.Unlock()
			}
		})
		checkCount(b, guarded.count)
	})
}
