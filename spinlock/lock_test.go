package spinlock_test

import (
	"context"
	"regexp"
	"runtime"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/leanovate/gopter/gen"

	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/spinlock"
)

// locker is what the tests of this file need of every lock.
type locker interface {
	sync.Locker
	TryLock() bool
	LockContext(context.Context) error
}

// guardedLocker keeps its Hold under the lock itself.
type guardedLocker struct {
	share spinlock.Guarded[int]
	hold  spinlock.Hold[int]
}

func (g *guardedLocker) Lock() { g.hold = g.share.Lock() }

func (g *guardedLocker) Unlock() { g.hold.Unlock() }

func (g *guardedLocker) TryLock() bool {
	hold, ok := g.share.TryLock()
	if ok {
		g.hold = hold
	}
	return ok
}

func (g *guardedLocker) LockContext(ctx context.Context) error {
	hold, err := g.share.LockContext(ctx)
	if err == nil {
		g.hold = hold
	}
	return err
}

func newMutex() locker { return new(spinlock.Mutex) }

func newTicket() locker { return new(spinlock.Ticket) }

func newGuarded() locker { return &guardedLocker{share: spinlock.NewGuarded(0, nil)} }

func eachLock(t *testing.T, test func(t *testing.T, newLock func() locker)) {
	t.Run("Mutex", func(t *testing.T) { test(t, newMutex) })
	t.Run("Ticket", func(t *testing.T) { test(t, newTicket) })
	t.Run("Guarded", func(t *testing.T) { test(t, newGuarded) })
}

func expectFree(t *testing.T, l locker) {
	t.Helper()
	expect.Equal(t, "TryLock of a free lock", l.TryLock(), true)
	l.Unlock()
}

func TestZeroValueIsLikeAnyFreeLock(t *testing.T) {
	var declared struct {
		_ byte // on 32-bit platforms, tries to misalign the counters
		m spinlock.Mutex
		t spinlock.Ticket
	}
	for _, l := range []locker{&declared.m, &declared.t, &spinlock.Mutex{}, &spinlock.Ticket{}, newGuarded()} {
		for range 2 { // new, then used
			expect.Equal(t, "TryLock of a free lock", l.TryLock(), true)
			expect.Equal(t, "TryLock while held", l.TryLock(), false)
			l.Unlock()
		}
	}
}

func TestFailedTryLocksChangeNothing(t *testing.T) {
	eachLock(t, func(t *testing.T, newLock func() locker) {
		l := newLock()
		l.Lock()
		for range 100 {
			expect.Equal(t, "TryLock while held", l.TryLock(), false)
		}
		l.Unlock()
		expectFree(t, l)
	})
}

func TestAnotherGoroutineMayUnlock(t *testing.T) {
	eachLock(t, func(t *testing.T, newLock func() locker) {
		l := newLock()
		var other sync.WaitGroup
		l.Lock()
		other.Go(l.Unlock)
		l.Lock()
		other.Wait()
		expect.Equal(t, "TryLock after the second Lock", l.TryLock(), false)
		l.Unlock()
	})
}

// impatient is a context that is done once it has been asked some number of times.
type impatient struct {
	context.Context
	looks int
}

func (c *impatient) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}

var waysToLock = map[string]func(locker){
	"Lock": locker.Lock,
	"TryLock": func(l locker) {
		for !l.TryLock() {
			runtime.Gosched()
		}
	},
	"LockContext": func(l locker) {
		for looks := 1; l.LockContext(&impatient{context.Background(), looks}) != nil; {
			looks *= 2
		}
	},
}

func TestExclusion(t *testing.T) {
	eachLock(t, func(t *testing.T, newLock func() locker) {
		for name, lock := range waysToLock {
			l, count := newLock(), 0
			calls := expect.Contend(func() {
				lock(l)
				count++
				l.Unlock()
			})
			expect.Equal(t, "count under "+name, count, calls)
			expectFree(t, l)
		}
	})
}

// expectAllFinish queues waiters of every kind behind a holder. Holders sometimes
// yield between read and write, so that a second holder shows even on one processor.
func expectAllFinish(t *testing.T, l locker, waiters int) {
	t.Helper()
	const rounds = 3
	var count int
	var started, all sync.WaitGroup
	started.Add(waiters)
	l.Lock()
	for i := range waiters {
		lock := waysToLock[[8]string{"TryLock", "LockContext", "LockContext", "Lock", "Lock", "Lock", "Lock", "Lock"}[i%8]]
		all.Go(func() {
			started.Done()
			for range rounds {
				lock(l)
				before := count
				if before%64 == 0 {
					runtime.Gosched()
				}
				count = before + 1
				l.Unlock()
			}
		})
	}
	started.Wait()
	l.Unlock()
	all.Wait()
	expect.Equal(t, "count", count, waiters*rounds)
	expectFree(t, l)
}

func TestAThousandWaitersAllFinish(t *testing.T) {
	waiters := 1000
	if mem.Checked || testing.Short() {
		waiters = 50 // every poll queues for the recorder's lock, ahead of the holder
	}
	eachLock(t, func(t *testing.T, newLock func() locker) {
		for _, processors := range []int{1, 2} {
			useProcessors(t, processors)
			expectAllFinish(t, newLock(), waiters)
		}
	})
}

// On one processor the holder runs again when the waiter yields or is preempted.
// Preemption would stop it anywhere, so its stack tells which of them happened.
func TestAWaiterGivesWayToTheHolder(t *testing.T) {
	useProcessors(t, 1)
	eachLock(t, func(t *testing.T, newLock func() locker) {
		l := newLock()
		var waiter sync.WaitGroup
		l.Lock()
		waiter.Go(func() {
			l.Lock()
			defer l.Unlock()
		})
		defer waiter.Wait()
		defer l.Unlock()
		for range 200 {
			runtime.Gosched()
			if waiterHasYielded() {
				return
			}
		}
		t.Fatal("the waiter never yielded or slept")
	})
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

func TestLockContextLeavesAFreeLockIfDoneAlready(t *testing.T) {
	eachLock(t, func(t *testing.T, newLock func() locker) {
		l := newLock()
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		expect.Equal(t, "LockContext", l.LockContext(ctx), context.Canceled)
		expectFree(t, l)
	})
}

// The bubble's clock moves only while the waiter sleeps, so this also shows that it does.
func TestLockContextWaitsForItsDeadlineOrTheLock(t *testing.T) {
	eachLock(t, func(t *testing.T, newLock func() locker) {
		synctest.Test(t, func(t *testing.T) {
			l := newLock()
			l.Lock()
			time.AfterFunc(30*time.Millisecond, l.Unlock)
			for _, want := range []error{context.DeadlineExceeded, nil} {
				ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
				expect.Equal(t, "LockContext", l.LockContext(ctx), want)
				expect.Equal(t, "TryLock", l.TryLock(), false)
				cancel()
			}
			l.Unlock()
			expectFree(t, l)
		})
	})
}

func TestWorksWithCond(t *testing.T) {
	const players, rounds = 3, 30
	for _, l := range []sync.Locker{new(spinlock.Mutex), new(spinlock.Ticket)} {
		turn, changed := 0, sync.NewCond(l)
		var all sync.WaitGroup
		for me := range players {
			all.Go(func() {
				l.Lock()
				defer l.Unlock()
				for range rounds {
					for turn%players != me {
						changed.Wait()
					}
					turn++
					changed.Broadcast()
				}
			})
		}
		all.Wait()
		expect.Equal(t, "turns", turn, players*rounds)
	}
}

func TestDoesNotAllocate(t *testing.T) {
	eachLock(t, func(t *testing.T, newLock func() locker) {
		l, ctx := newLock(), &impatient{Context: t.Context()}
		expect.Allocations(t, 0, func() {
			l.Lock()
			l.TryLock()
			ctx.looks = 2
			expect.Equal(t, "LockContext while held", l.LockContext(ctx), context.Canceled)
			l.Unlock()
			expect.Equal(t, "LockContext", l.LockContext(t.Context()), nil)
			l.Unlock()
		})
	})
}

func TestMisuseUnlockOfAFreeLockPanics(t *testing.T) {
	for message, l := range map[string]locker{
		"Unlock of an unlocked Mutex":  newMutex(),
		"Unlock of an unlocked Ticket": newTicket(),
		"does not hold its lock":       newGuarded(),
	} {
		for range 2 { // never locked, then free with a waiter that gave up
			expect.Panic(t, message, l.Unlock)
			expect.Equal(t, "TryLock after the panic", l.TryLock(), true)
			expect.Equal(t, "LockContext", l.LockContext(&impatient{t.Context(), 1}), context.Canceled)
			l.Unlock()
		}
	}
}

func TestAgainstModel(t *testing.T) {
	takeIfFree := func(wasHeld bool, _ int64) (held, ok bool) { return true, !wasHeld }
	eachLock(t, func(t *testing.T, newLock func() locker) {
		expect.Machine[bool, locker, bool]{
			Initial: gen.Const(false),
			New:     func(bool) locker { return newLock() },
			Steps: []expect.Step[bool, locker, bool]{{
				Name:    "Lock",
				Allowed: func(held bool) bool { return !held },
				Model:   takeIfFree,
				Run:     func(l locker, _ int64) bool { l.Lock(); return true },
			}, {
				Name:  "TryLock",
				Model: takeIfFree,
				Run:   func(l locker, _ int64) bool { return l.TryLock() },
			}, {
				Name:  "LockContext",
				Model: takeIfFree,
				Run:   func(l locker, _ int64) bool { return l.LockContext(&impatient{t.Context(), 1}) == nil },
			}, {
				Name:    "Unlock",
				Allowed: func(held bool) bool { return held },
				Model:   func(bool, int64) (held, ok bool) { return false, true },
				Run:     func(l locker, _ int64) bool { l.Unlock(); return true },
			}},
		}.Check(t)
	})
}
