//go:build fenced

package spinlock_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/spinlock"
)

func TestExplore(t *testing.T) { checktest.Explore(t, scenarios) }

func TestOrdersAreNeeded(t *testing.T) { checktest.Audit(t, "spinlock", scenarios) }

var scenarios = []checktest.Scenario{
	// Either comes first. The other loads its lock, or its unlock, or the zero value;
	// in that last case the compare-and-swap meets the lock or the unlock.
	{Name: "Mutex, 2 try", Body: contend(newMutex, try, try), Executions: 2 * 4},
	{Name: "Mutex, 3 try", Body: contend(newMutex, try, try, try)},
	{Name: "Mutex, 2 lock", Body: contend(newMutex, lock, lock)},
	{Name: "Mutex, lock, try and give up", Body: contend(newMutex, lock, try, giveUp), Large: true},
	{Name: "Mutex, 3 lock", Body: contend(newMutex, lock, lock, lock), Large: true},
	{Name: "Mutex, a cancellation races", Body: cancelling(newMutex)},

	{Name: "Ticket, 2 lock", Body: contend(newTicket, lock, lock)},
	{Name: "Ticket, lock and give up", Body: contend(newTicket, lock, giveUp)},
	{Name: "Ticket, 3 try", Body: contend(newTicket, try, try, try), Large: true},
	{Name: "Ticket, 3 lock", Body: contend(newTicket, lock, lock, lock), Large: true},
	{Name: "Ticket, lock, try and give up", Body: contend(newTicket, lock, try, giveUp), Large: true},
	{Name: "Ticket, 3 give up", Body: contend(newTicket, giveUp, giveUp, giveUp), Large: true},
	{Name: "Ticket, lock and try race to skip", Body: behindAnAbandonedTicket(lock, try), Large: true},
	{Name: "Ticket, 2 lock and race to skip", Body: behindAnAbandonedTicket(lock, lock), Large: true},
	{Name: "Ticket, a skip races a cancellation", Body: behindAnAbandonedTicket(lock, giveUp), Large: true},
	{Name: "Ticket, a cancellation races", Body: cancelling(newTicket)},

	{Name: "Guarded, 2 lock", Body: contend(newGuarded, lock, lock)},
	{Name: "Guarded, lock, try and give up", Body: contend(newGuarded, lock, try, giveUp), Large: true},
	{Name: "Guarded, 2 add and take", Body: addAndTake(2), Large: true},
	{Name: "Guarded, 3 add and take", Body: addAndTake(3), Large: true},
	{Name: "Guarded, a hold outlives its share", Body: holdOutlivesShare},
}

func TestPresetTicketCountersWrapInEveryExecution(t *testing.T) {
	l := spinlock.TicketFrom(math.MaxUint64) // each execution starts from these values
	checktest.Explore(t, []checktest.Scenario{{Name: "3 tickets", Body: contend(func() locker { return l }, lock, giveUp, lock), Large: true}})
}

func lock(l locker) bool { l.Lock(); return true }

func try(l locker) bool { return l.TryLock() }

// giveUp is cancelled as soon as it has to wait.
func giveUp(l locker) bool { return l.LockContext(&impatient{context.Background(), 1}) == nil }

// tally counts the goroutines that get a lock, where the checker sees a race.
type tally struct {
	lock    locker
	total   mem.Cell[int]
	entered []bool
}

func newTally(l locker, goroutines int) *tally {
	y := &tally{lock: l, entered: make([]bool, goroutines)}
	y.total.Set(0)
	return y
}

func (y *tally) add(goroutine int, entered bool) {
	if y.entered[goroutine] = entered; entered {
		y.total.Set(y.total.Get() + 1)
		y.lock.Unlock()
	}
}

func (y *tally) check(t testing.TB) {
	entered := len(slices.DeleteFunc(y.entered, func(entered bool) bool { return !entered }))
	if got := y.total.Get(); got != entered || got == 0 {
		t.Errorf("%d goroutines entered, and the total is %d", entered, got)
	}
	if !y.lock.TryLock() {
		t.Fatal("the lock is held in the end")
	}
	y.lock.Unlock()
}

// contend has a goroutine for each way to enter.
func contend(newLock func() locker, enter ...func(locker) bool) func(testing.TB) {
	return func(t testing.TB) {
		y := newTally(newLock(), len(enter))
		checktest.Each(len(enter), func(i int) { y.add(i, enter[i](y.lock)) })
		y.check(t)
	}
}

// cancelling has a holder unlock while a third goroutine cancels its waiter.
func cancelling(newLock func() locker) func(testing.TB) {
	return func(t testing.TB) {
		y := newTally(newLock(), 2)
		ctx, cancel := checktest.WithCancel()
		y.lock.Lock()
		checktest.All(func() { y.add(0, true) }, func() { y.add(1, y.lock.LockContext(ctx) == nil) }, cancel)
		y.check(t)
	}
}

// behindAnAbandonedTicket has a holder unlock, and others enter behind a waiter that gave up.
func behindAnAbandonedTicket(others ...func(locker) bool) func(testing.TB) {
	holds := func(locker) bool { return true }
	return contend(func() locker {
		l := newTicket()
		l.Lock()
		giveUp(l)
		return l
	}, append(others, holds)...)
}

func addToCell(h *spinlock.Hold[*mem.Cell[int]]) {
	total := *h.Value()
	total.Set(total.Get() + 1)
	h.Unlock()
}

func guardedCell() spinlock.Guarded[*mem.Cell[int]] {
	total := new(mem.Cell[int])
	total.Set(0)
	return spinlock.NewGuarded(total, func(total **mem.Cell[int]) error { return notNegative(new((*total).Get())) })
}

// addAndTake has two owners add. Every owner then takes the data, or drops its share.
func addAndTake(goroutines int) func(testing.TB) {
	return func(t testing.TB) {
		shares := []spinlock.Guarded[*mem.Cell[int]]{guardedCell()}
		for len(shares) < goroutines {
			shares = append(shares, shares[0].Split())
		}
		checktest.Each(goroutines, func(i int) {
			if i < 2 { // a third would multiply the executions
				addToCell(new(shares[i].Lock()))
			}
			if total, ok := shares[i].Take(); !ok {
				shares[i].Drop()
			} else if got := total.Take(); got != 2 {
				t.Errorf("took %d, want 2", got)
			}
		})
	}
}

func holdOutlivesShare(t testing.TB) {
	g := guardedCell()
	share := g.Split()
	checktest.All(func() {
		h := share.Lock()
		share.Drop()
		addToCell(&h)
	}, func() {
		if total, ok := g.Take(); ok && total.Take() != 1 {
			t.Error("took the data from under its holder")
		}
	})
}
