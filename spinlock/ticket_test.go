package spinlock_test

import (
	"context"
	"math"
	"slices"
	"sync"
	"testing"
	"testing/synctest"

	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/spinlock"
)

// expectServedInOrder queues waiters one at a time behind a holder. Those for
// which cancellable is true use LockContext, and give up if leaves is true too.
func expectServedInOrder(t *testing.T, l *spinlock.Ticket, waiters int, cancellable, leaves func(i int) bool) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		var got, want []int
		var stayers, leavers sync.WaitGroup
		doomed, cancel := context.WithCancel(t.Context())
		l.Lock()
		for i := range waiters {
			if cancellable(i) && leaves(i) {
				leavers.Go(func() {
					if l.LockContext(doomed) == nil {
						t.Errorf("waiter %d got a lock that was held", i)
					}
				})
			} else {
				want = append(want, i)
				stayers.Go(func() {
					if !cancellable(i) {
						l.Lock()
					} else if err := l.LockContext(t.Context()); err != nil {
						t.Error(err)
					}
					got = append(got, i)
					l.Unlock()
				})
			}
			synctest.Wait() // until it has drawn, and sleeps
		}
		cancel()
		leavers.Wait()
		l.Unlock()
		if len(want) > 0 {
			l.Lock() // goes to the back, though it alone is awake
			expect.Equal(t, "waiters served before the last holder locks again", len(got), len(want))
			l.Unlock()
		}
		stayers.Wait()
		if !slices.Equal(got, want) {
			t.Errorf("served %v, want %v", got, want)
		}
		expectFree(t, l)
	})
}

func every(n int) func(int) bool { return func(i int) bool { return i%n == 0 } }

func none(int) bool { return false }

func TestTicketServesInOrder(t *testing.T) {
	const fits = spinlock.TicketSetSpan - 1 // behind the holder
	for name, c := range map[string]struct {
		waiters             int
		cancellable, leaves func(int) bool
	}{
		"Lock":                        {2 * fits, none, none},
		"LockContext":                 {fits, every(1), none},
		"both, and some give up":      {fits, every(2), every(3)},
		"all give up":                 {fits, every(1), every(1)},
		"more give up than can queue": {2 * fits, func(i int) bool { return i != 5 && i < 2*fits-3 }, every(1)},
	} {
		t.Run(name, func(t *testing.T) { expectServedInOrder(t, new(spinlock.Ticket), c.waiters, c.cancellable, c.leaves) })
	}
}

func TestTicketSurvivesAnyNumberOfCancellations(t *testing.T) {
	var l spinlock.Ticket
	for _, cancellations := range []int{1, spinlock.TicketSetSpan - 1, spinlock.TicketSetSpan, 200} {
		for _, lock := range waysToLock {
			lock(&l)
			for range cancellations {
				expect.Equal(t, "LockContext", l.LockContext(&impatient{t.Context(), 2}), context.Canceled)
			}
			l.Unlock()
		}
	}
	expectFree(t, &l)
}

func TestPresetTicketCountersWrap(t *testing.T) {
	// The set of abandoned tickets wraps at 2³², and a spec's numbers at 2⁶³.
	for _, last := range []uint64{math.MaxUint32, math.MaxInt64, math.MaxUint64} {
		expectServedInOrder(t, spinlock.TicketFrom(last-8), 16, every(2), every(4))
		expectAllFinish(t, spinlock.TicketFrom(last-20), 16)
	}
}
