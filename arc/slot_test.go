package arc

import (
	"sync/atomic"
	"testing"

	"github.com/fenced-go/fenced/internal/expect"
)

func drain[T any](s *Slot[T]) {
	if a, ok := s.Take(); ok {
		a.Drop()
	}
}

// Two slots share a small pool, so late readers keep meeting blocks that have
// gone to the other slot. The plain field lets the race detector check too.
func TestReadersGetOnlyLiveValuesOfTheirOwnSlot(t *testing.T) {
	type value struct{ slot int }
	var made, released, turns atomic.Int64
	pool := NewPool(2, func() *value { made.Add(1); return new(value) }, func(v *value) { released.Add(1); v.slot = -1 })
	var slots [2]Slot[*value]
	store := func(i int) {
		a := pool.Get()
		a.Get().slot = i
		slots[i].Store(a)
	}
	store(0)
	store(1)
	expect.Contend(func() {
		turn := int(turns.Add(1))
		i := turn % 2
		if turn%3 == 0 {
			store(i)
			return
		}
		a, _ := slots[i].Load()
		if got := a.Get().slot; got != i {
			t.Errorf("slot %d gave a value of slot %d", i, got)
		}
		a.Drop()
	})
	drain(&slots[0])
	drain(&slots[1])
	pool.Drain()
	expect.Equal(t, "values released", released.Load(), made.Load())
}

func TestCompareAndSwapLosesNoUpdate(t *testing.T) {
	var live atomic.Int64
	track := func(v int) Arc[int] {
		live.Add(1)
		return New(v, func(int) { live.Add(-1) })
	}
	var s Slot[int]
	s.Store(track(0))
	calls := expect.Contend(func() {
		for swapped := false; !swapped; {
			old, _ := s.Load()
			swapped = s.CompareAndSwap(old, track(old.Get()+1))
			old.Drop()
		}
	})
	final, _ := s.Take()
	expect.Equal(t, "value", final.Get(), calls)
	final.Drop()
	expect.Equal(t, "values not released", live.Load(), 0)
}

func TestLoadDoesNotWaitForAWriterThatIsReleasing(t *testing.T) {
	var s Slot[string]
	var seen string
	s.Store(New("old", func(string) {
		a, _ := s.Load()
		seen = a.Get()
		a.Drop()
	}))
	s.Store(New("new", nil))
	drain(&s)
	expect.Equal(t, "value loaded in the middle of Store", seen, "new")
}

func TestStoreTakesEffectIfReleasePanics(t *testing.T) {
	var s Slot[string]
	s.Store(New("old", func(string) { panic("cannot close") }))
	expect.Panic(t, "cannot close", func() { s.Store(New("new", nil)) })
	a, _ := s.Take()
	expect.Equal(t, "value", a.Get(), "new")
	expect.Equal(t, "Drop", a.Drop(), true)
}

func TestASlotDoesNotAllocate(t *testing.T) {
	a := New(1, nil)
	defer a.Drop()
	var s Slot[int]
	expect.Allocations(t, 0, func() {
		s.Store(a.Clone())
		b, _ := s.Load()
		b, _ = s.Swap(b)
		s.CompareAndSwap(a, b)
		drain(&s)
	})
}

func TestMisuseOfAHandleThatMovedToASlotPanics(t *testing.T) {
	var s Slot[string]
	a, releases := counted()
	s.Store(a)
	a.Drop()
	expect.Panic(t, "dropped after it had moved", func() { s.Load() })
	expect.Panic(t, "has been released", func() { drain(&s) })
	expect.Equal(t, "releases", releases.Load(), 1)
}
