//go:build fenced

package arc_test

import (
	"testing"

	"github.com/fenced-go/fenced/arc"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
)

var slotScenarios = []checktest.Scenario{
	{Name: "a load races a store", Body: loadRacesStore},
	{Name: "2 loads race a Take", Body: loadsRaceTake, Large: true},
	{Name: "2 swaps and a load", Body: twoWriters(swap), Large: true},
	{Name: "a swap races another", Body: swapRaces(swap)},
	{Name: "a swap races a compare-and-swap", Body: swapRaces(fillIfEmpty)},
	{Name: "2 compare-and-swaps and a load", Body: twoWriters(fillIfEmpty)},
	{Name: "2 read-copy-updates", Body: readCopyUpdates, Large: true},
	{Name: "a load races a value that leaves, changes and returns", Body: leaveAndReturn},
	{Name: "a load races a compare-and-swap", Body: loadRacesCompareAndSwap},
	{Name: "a compare-and-swap races the store that it expects", Body: swapRacesStore},
	{Name: "a load races the expiry of a value with a weak reference", Body: expiryWithWeak},
	{Name: "a load races the reuse of its block elsewhere", Body: reuseElsewhere},
}

var poolScenarios = []checktest.Scenario{
	{Name: "2 goroutines cycle a pool of 1", Body: cycles(2, 1)},
	{Name: "3 goroutines cycle a pool of 1", Body: cycles(3, 1), Large: true},
	{Name: "2 goroutines cycle a pool of 2", Body: cycles(2, 2)},
	{Name: "2 goroutines cycle a pool of 4", Body: cycles(2, 4)},
	{Name: "an upgrade races the last drop and a Get", Body: upgradeRacesReuse},
}

type slot = arc.Slot[buffer]

func loadAndRead(t testing.TB, s *slot) (found bool) {
	a, found := s.Load()
	if found {
		readAndDrop(t, a)
	}
	return found
}

func empty(s *slot) {
	if a, ok := s.Take(); ok {
		a.Drop()
	}
}

func loadRacesStore(t testing.TB) {
	var s slot
	first, expectFirstReleased := shared(t)
	s.Store(first)
	var expectSecondReleased func()
	checktest.All(func() {
		if !loadAndRead(t, &s) {
			t.Error("a slot that was never empty gave nothing")
		}
	}, func() {
		var second arc.Arc[buffer]
		second, expectSecondReleased = shared(t)
		s.Store(second)
	})
	expectFirstReleased()
	empty(&s)
	expectSecondReleased()
}

// The readers leave the value alone, which keeps the search small.
func loadsRaceTake(t testing.TB) {
	var s slot
	a, expectReleased := shared(t)
	s.Store(a)
	load := func() {
		if b, ok := s.Load(); ok {
			b.Drop()
		}
	}
	checktest.All(load, load, func() { empty(&s) })
	expectReleased()
}

func swap(t testing.TB, s *slot, a arc.Arc[buffer]) {
	if old, ok := s.Swap(a); ok {
		readAndDrop(t, old)
	}
}

func fillIfEmpty(_ testing.TB, s *slot, a arc.Arc[buffer]) { s.CompareAndSwap(arc.Arc[buffer]{}, a) }

func twoWriters(write func(testing.TB, *slot, arc.Arc[buffer])) func(testing.TB) {
	return func(t testing.TB) {
		var s slot
		var expectReleased [2]func()
		checktest.Each(3, func(i int) {
			if i < 2 {
				var a arc.Arc[buffer]
				a, expectReleased[i] = shared(t)
				write(t, &s, a)
			} else {
				loadAndRead(t, &s)
			}
		})
		empty(&s)
		expectReleased[0]()
		expectReleased[1]()
	}
}

func swapRaces(write func(testing.TB, *slot, arc.Arc[buffer])) func(testing.TB) {
	return func(t testing.TB) {
		var s slot
		checktest.All(func() { write(t, &s, arc.New(newBuffer(), release)) }, func() {
			if old, ok := s.Swap(arc.New(newBuffer(), release)); ok {
				if !old.Unique() {
					t.Error("a value that nobody else has left the slot with another reference")
				}
				readAndDrop(t, old)
			}
		})
		empty(&s)
	}
}

func loadRacesCompareAndSwap(t testing.TB) {
	var s slot
	var note mem.Cell[int]
	a, expectReleased := shared(t)
	checktest.All(func() {
		if loadAndRead(t, &s) {
			note.Get()
		}
	}, func() {
		note.Set(1)
		fillIfEmpty(t, &s, a)
	})
	empty(&s)
	expectReleased()
}

func readCopyUpdates(t testing.TB) {
	var s arc.Slot[int]
	s.Store(arc.New(0, nil))
	checktest.Each(2, func(int) {
		for swapped := false; !swapped; {
			old, _ := s.Load()
			swapped = s.CompareAndSwap(old, arc.New(old.Get()+1, nil))
			old.Drop()
		}
	})
	final, _ := s.Take()
	if got, last := final.IntoInner(); got != 2 || !last {
		t.Errorf("two increments gave %d, %v", got, last)
	}
}

// The weak reference lets a late reader in before the note is written, so only
// its second look at the slot can bring the note.
func leaveAndReturn(_ testing.TB) {
	var s arc.Slot[int]
	var note mem.Cell[int]
	s.Store(arc.New(1, nil))
	checktest.All(func() {
		if a, ok := s.Load(); ok {
			if a.Get() == 2 {
				note.Get()
			}
			a.Drop()
		}
	}, func() {
		a, _ := s.Take()
		a.TryUpdate(func(int) int { return 2 })
		w := a.Downgrade()
		note.Set(1)
		s.Store(a)
		w.Drop()
	})
	a, _ := s.Take()
	a.Drop()
}

func swapRacesStore(t testing.TB) {
	var s slot
	a, expectReleased := shared(t)
	moving := a.Clone()
	next, expectNextReleased := shared(t)
	var note mem.Cell[int]
	checktest.All(func() {
		if s.CompareAndSwap(a, next) {
			note.Get()
		}
	}, func() {
		note.Set(1)
		s.Store(moving)
	})
	empty(&s)
	a.Drop()
	expectReleased()
	expectNextReleased()
}

func expiryWithWeak(t testing.TB) {
	var s slot
	a, expectReleased := shared(t)
	w := a.Downgrade()
	s.Store(a)
	checktest.All(func() { loadAndRead(t, &s) }, func() {
		a, _ := s.Take()
		unwrapOrDrop(a)
	})
	w.Drop()
	expectReleased()
}

func reuseElsewhere(t testing.TB) {
	var s, other slot
	pool := arc.NewPool(1, newBuffer, nil)
	s.Store(pool.Get())
	checktest.All(func() { loadAndRead(t, &s) }, func() {
		empty(&s)
		a := pool.Get()
		if !a.Unique() {
			t.Error("a pool gave a value that has another reference")
		}
		a.Get().Set("never in the first slot")
		other.Store(a)
	})
	empty(&other)
}

func cycles(goroutines, capacity int) func(testing.TB) {
	return func(t testing.TB) {
		var made []buffer
		pool := arc.NewPool(capacity, func() buffer {
			made = append(made, newBuffer())
			return made[len(made)-1]
		}, release)
		warm := pool.Get()
		warm.Drop()
		checktest.Each(goroutines, func(int) {
			a := pool.Get()
			overwrite(a.Get())
			a.Drop()
		})
		pool.Drain()
		for _, b := range made {
			if got := b.Get(); got != "live, released" {
				t.Errorf("in the end a buffer is %q", got)
			}
		}
	}
}

func upgradeRacesReuse(t testing.TB) {
	pool := arc.NewPool(1, newBuffer, nil)
	a := pool.Get()
	w := a.Downgrade()
	checktest.All(func() {
		upgradeAndRead(t, w)
		w.Drop()
	}, func() { a.Drop() }, func() {
		b := pool.Get()
		b.Get().Set("next life")
		b.IntoInner()
	})
}
