//go:build fenced

package spinlock_test

import (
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
	{Name: "2 try", Body: contend(try, try), Executions: 2 * 4},
	{Name: "3 try", Body: contend(try, try, try)},
	{Name: "2 lock", Body: contend(lock, lock)},
	{Name: "2 lock and 1 tries", Body: contend(lock, lock, try), Large: true},
	{Name: "3 lock", Body: contend(lock, lock, lock), Large: true},
}

func lock(m *spinlock.Mutex) bool { m.Lock(); return true }

func try(m *spinlock.Mutex) bool { return m.TryLock() }

// contend has a goroutine for each way to enter, which adds to a guarded total.
func contend(enter ...func(*spinlock.Mutex) bool) func(testing.TB) {
	return func(t testing.TB) {
		var m spinlock.Mutex
		var total mem.Cell[int]
		total.Set(0)
		entered := 0
		checktest.Each(len(enter), func(i int) {
			if enter[i](&m) {
				entered++
				total.Set(total.Get() + 1)
				m.Unlock()
			}
		})
		if got := total.Get(); got != entered || got == 0 {
			t.Errorf("%d goroutines entered, and the total is %d", entered, got)
		}
		if !m.TryLock() {
			t.Fatal("the lock is held in the end")
		}
		m.Unlock()
	}
}
