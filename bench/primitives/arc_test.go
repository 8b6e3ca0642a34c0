package primitives

import (
	"sync"
	"sync/atomic"
	"testing"

	"github.com/puzpuzpuz/xsync/v4"
	uber "go.uber.org/atomic"

	"github.com/fenced-go/fenced/arc"
)

func BenchmarkArcCloneDrop(b *testing.B) {
	b.Run("ours", func(b *testing.B) {
		a := arc.New(1, nil)
		defer a.Drop()
		for b.Loop() {
			if clone := a.Clone(); clone.Drop() {
				b.Fatal("released with an owner left")
			}
		}
	})
	// A bare count, with none of arc's checks, is the floor.
	b.Run("uber.Int64", func(b *testing.B) {
		owners := uber.NewInt64(1)
		for b.Loop() {
			if owners.Inc(); owners.Dec() == 0 {
				b.Fatal("released with an owner left")
			}
		}
	})
}

// arcShare splits b.N operations among goroutines. Each call of work makes n of
// them, and returns how many went right.
func arcShare(b *testing.B, goroutines int, work func(n int) int) {
	b.Helper()
	var right atomic.Int64
	var all sync.WaitGroup
	b.ResetTimer()
	for i := range goroutines {
		all.Go(func() { right.Add(int64(work((b.N + i) / goroutines))) })
	}
	all.Wait()
	checkCount(b, right.Load())
}

func BenchmarkArcCloneDrop2(b *testing.B) {
	b.Run("ours", func(b *testing.B) {
		a := arc.New(1, nil)
		defer a.Drop()
		arcShare(b, 2, func(n int) (right int) {
			mine := a
			for range n {
				if clone := mine.Clone(); !clone.Drop() {
					right++
				}
			}
			return right
		})
	})
	b.Run("uber.Int64", func(b *testing.B) {
		owners := uber.NewInt64(1)
		arcShare(b, 2, func(n int) (right int) {
			for range n {
				if owners.Inc(); owners.Dec() != 0 {
					right++
				}
			}
			return right
		})
	})
}

// handCounted is a value with the count that one writes without arc.
type handCounted struct {
	owners atomic.Int64
	value  int
	buffer []byte
}

func newHandCounted() *handCounted {
	c := &handCounted{value: 1}
	c.owners.Store(1)
	return c
}

// snapshots has each goroutine take, read and drop a handle to the current value,
// which it also replaces once in 1024 times. The peers guard a count with a lock.
func snapshots(b *testing.B, goroutines int) {
	run := func(b *testing.B, read func() int, replace func()) {
		replace()
		arcShare(b, goroutines, func(n int) (sum int) {
			for i := range n {
				if sum += read(); i%1024 == 1023 {
					replace()
				}
			}
			return sum
		})
	}
	replacer := func(lock sync.Locker, current **handCounted) func() {
		return func() {
			next := newHandCounted()
			lock.Lock()
			old := *current
			*current = next
			lock.Unlock()
			old.owners.Add(-1)
		}
	}
	b.Run("ours", func(b *testing.B) {
		var slot arc.Slot[int]
		run(b, func() int {
			a, _ := slot.Load()
			value := a.Get()
			a.Drop()
			return value
		}, func() { slot.Store(arc.New(1, nil)) })
	})
	b.Run("sync.RWMutex", func(b *testing.B) {
		lock, current := new(sync.RWMutex), newHandCounted()
		run(b, func() int {
			lock.RLock()
			c := current
			c.owners.Add(1)
			lock.RUnlock()
			value := c.value
			c.owners.Add(-1)
			return value
		}, replacer(lock, &current))
	})
	b.Run("xsync.RBMutex", func(b *testing.B) {
		lock, current := xsync.NewRBMutex(), newHandCounted()
		run(b, func() int {
			token := lock.RLock()
			c := current
			c.owners.Add(1)
			lock.RUnlock(token)
			value := c.value
			c.owners.Add(-1)
			return value
		}, replacer(lock, &current))
	})
}

func BenchmarkArcSlot1(b *testing.B)  { snapshots(b, 1) }
func BenchmarkArcSlot2(b *testing.B)  { snapshots(b, 2) }
func BenchmarkArcSlot8(b *testing.B)  { snapshots(b, 8) }
func BenchmarkArcSlot64(b *testing.B) { snapshots(b, 64) }

// bufferCycles has each goroutine get a counted buffer, and drop it to return it.
func bufferCycles(b *testing.B, goroutines int) {
	const capacity, size = 128, 4096
	run := func(b *testing.B, cycle func() int) {
		arcShare(b, goroutines, func(n int) (right int) {
			for range n {
				right += cycle() / size
			}
			return right
		})
	}
	fresh := func() *handCounted { return &handCounted{buffer: make([]byte, size)} }
	b.Run("ours", func(b *testing.B) {
		pool := arc.NewPool(capacity, func() []byte { return make([]byte, size) }, nil)
		run(b, func() int {
			a := pool.Get()
			length := len(a.Get())
			a.Drop()
			return length
		})
	})
	b.Run("sync.Pool", func(b *testing.B) {
		pool := sync.Pool{New: func() any { return fresh() }}
		run(b, func() int {
			c := pool.Get().(*handCounted)
			c.owners.Store(1)
			length := len(c.buffer)
			if c.owners.Add(-1) == 0 {
				pool.Put(c)
			}
			return length
		})
	})
	b.Run("channel", func(b *testing.B) {
		pool := make(chan *handCounted, capacity)
		for range capacity {
			pool <- fresh()
		}
		run(b, func() int {
			c := <-pool
			c.owners.Store(1)
			length := len(c.buffer)
			if c.owners.Add(-1) == 0 {
				pool <- c
			}
			return length
		})
	})
}

func BenchmarkArcPool1(b *testing.B)  { bufferCycles(b, 1) }
func BenchmarkArcPool2(b *testing.B)  { bufferCycles(b, 2) }
func BenchmarkArcPool8(b *testing.B)  { bufferCycles(b, 8) }
func BenchmarkArcPool64(b *testing.B) { bufferCycles(b, 64) }
