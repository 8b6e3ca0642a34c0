package spinlock_test

import (
	"regexp"
	"runtime"
	"sync"
	"testing"

	"github.com/leanovate/gopter/gen"

	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/spinlock"
)

var _ sync.Locker = (*spinlock.Mutex)(nil)

func TestZeroValueIsUnlocked(t *testing.T) {
	var m spinlock.Mutex
	expect.Equal(t, "TryLock of the zero value", m.TryLock(), true)
	expect.Equal(t, "TryLock while held", m.TryLock(), false)
	expect.Equal(t, "TryLock after a failed TryLock", m.TryLock(), false)
	m.Unlock()
	expect.Equal(t, "TryLock after Unlock", m.TryLock(), true)
	m.Unlock()
}

func TestAnotherGoroutineMayUnlock(t *testing.T) {
	var m spinlock.Mutex
	m.Lock()
	go m.Unlock()
	m.Lock()
	expect.Equal(t, "TryLock after the second Lock", m.TryLock(), false)
	m.Unlock()
}

// expectAllFinish queues waiters behind a holder. Holders sometimes yield between
// read and write, so that a second holder shows even on one processor.
func expectAllFinish(t *testing.T, waiters int) {
	t.Helper()
	const rounds = 3
	var m spinlock.Mutex
	var count int
	var started, all sync.WaitGroup
	started.Add(waiters)
	m.Lock()
	for range waiters {
		all.Go(func() {
			started.Done()
			for range rounds {
				m.Lock()
				before := count
				if before%64 == 0 {
					runtime.Gosched()
				}
				count = before + 1
				m.Unlock()
			}
		})
	}
	started.Wait()
	m.Unlock()
	all.Wait()
	expect.Equal(t, "count", count, waiters*rounds)
}

func TestExclusion(t *testing.T) {
	for name, lock := range map[string]func(*spinlock.Mutex){
		"Lock": (*spinlock.Mutex).Lock,
		"TryLock": func(m *spinlock.Mutex) {
			for !m.TryLock() {
				runtime.Gosched()
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			var m spinlock.Mutex
			count := 0
			calls := expect.Contend(func() {
				lock(&m)
				count++
				m.Unlock()
			})
			expect.Equal(t, "count", count, calls)
		})
	}
}

func TestAThousandWaitersAllFinish(t *testing.T) {
	waiters := 1000
	if mem.Checked {
		waiters = 100 // every poll queues for the recorder's lock, ahead of the holder
	}
	for _, processors := range []int{1, 2} {
		useProcessors(t, processors)
		expectAllFinish(t, waiters)
	}
}

// On one processor the holder runs again when the waiter yields or is preempted.
// Preemption would stop it anywhere, so its stack tells which of them happened.
func TestAWaiterGivesWayToTheHolder(t *testing.T) {
	useProcessors(t, 1)
	var m spinlock.Mutex
	var waiter sync.WaitGroup
	m.Lock()
	waiter.Go(func() {
		m.Lock()
		defer m.Unlock()
	})
	defer waiter.Wait()
	defer m.Unlock()
	for range 200 {
		runtime.Gosched()
		if waiterHasYielded() {
			return
		}
	}
	t.Fatal("the waiter never yielded or slept")
}

func waiterHasYielded() bool {
	stacks := make([]byte, 1<<20)
	return yieldingWaiter.Match(stacks[:runtime.Stack(stacks, true)])
}

var yieldingWaiter = regexp.MustCompile(`(runtime\.Gosched|time\.Sleep)\(.*\n.*\n.*backoff`)

func useProcessors(t *testing.T, count int) {
	before := runtime.GOMAXPROCS(count)
	t.Cleanup(func() { runtime.GOMAXPROCS(before) })
}

func TestDoesNotAllocate(t *testing.T) {
	var m spinlock.Mutex
	expect.Allocations(t, 0, func() {
		m.Lock()
		m.TryLock()
		m.Unlock()
	})
}

func TestMisuseUnlockOfAnUnlockedMutexPanics(t *testing.T) {
	var m spinlock.Mutex
	for range 2 { // never locked, then locked and unlocked
		expect.Panic(t, "Unlock of an unlocked Mutex", m.Unlock)
		expect.Equal(t, "TryLock after the panic", m.TryLock(), true)
		m.Unlock()
	}
}

func TestAgainstModel(t *testing.T) {
	expect.Machine[bool, *spinlock.Mutex, bool]{
		Initial: gen.Const(false),
		New:     func(bool) *spinlock.Mutex { return new(spinlock.Mutex) },
		Steps: []expect.Step[bool, *spinlock.Mutex, bool]{{
			Name:    "Lock",
			Allowed: func(held bool) bool { return !held },
			Model:   func(bool, int64) (held, ok bool) { return true, true },
			Run:     func(m *spinlock.Mutex, _ int64) bool { m.Lock(); return true },
		}, {
			Name:  "TryLock",
			Model: func(wasHeld bool, _ int64) (held, ok bool) { return true, !wasHeld },
			Run:   func(m *spinlock.Mutex, _ int64) bool { return m.TryLock() },
		}, {
			Name:    "Unlock",
			Allowed: func(held bool) bool { return held },
			Model:   func(bool, int64) (held, ok bool) { return false, true },
			Run:     func(m *spinlock.Mutex, _ int64) bool { m.Unlock(); return true },
		}},
	}.Check(t)
}
