package arc

import (
	"runtime"
	"sync"
	"testing"
	"weak"

	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
)

func counts(a interface{ Counts() (int, int) }) [2]int {
	strong, weak := a.Counts()
	return [2]int{strong, weak}
}

func TestTheZeroWeakDoesNotUpgrade(t *testing.T) {
	_, ok := Weak[int]{}.Upgrade()
	expect.Equal(t, "Upgrade", ok, false)
}

func TestAWeakKeepsNeitherValueNorReleaseFunctionAlive(t *testing.T) {
	captured := new([64]int)
	a := New(new([64]int), func(*[64]int) { captured[0]++ })
	w, value, closure := a.Downgrade(), weak.Make(a.Get()), weak.Make(captured)
	defer w.Drop()
	a.Drop()
	runtime.GC()
	expect.Equal(t, "value after a collection", value.Value(), nil)
	expect.Equal(t, "what the release function captured", closure.Value(), nil)
}

func TestTheReleaseFunctionCannotUpgrade(t *testing.T) {
	var w Weak[int]
	upgraded := true
	a := New(1, func(int) { _, upgraded = w.Upgrade() })
	w = a.Downgrade()
	a.Drop()
	w.Drop()
	expect.Equal(t, "Upgrade during the release", upgraded, false)
}

func TestUpgradeRacingTheLastDrop(t *testing.T) {
	for range expect.Rounds(2_000) {
		a, releases := counted()
		w := a.Downgrade()
		var all sync.WaitGroup
		all.Go(func() {
			if b, ok := w.Upgrade(); ok {
				if releases.Load() != 0 {
					t.Error("Upgrade gave a released value")
				}
				b.Drop()
			}
		})
		all.Go(func() { a.Drop() })
		all.Wait()
		w.Drop()
		expect.Equal(t, "releases", releases.Load(), 1)
	}
}

func TestWeakReferencesDoNotAllocate(t *testing.T) {
	a := New(1, nil)
	defer a.Drop()
	expect.Allocations(t, 0, func() {
		w := a.Downgrade()
		x := w.Clone()
		b, _ := x.Upgrade()
		w.Same(x)
		w.Counts()
		b.Drop()
		x.Drop()
		w.Drop()
	})
}

func TestMisuseOfADroppedWeakPanics(t *testing.T) {
	a, _ := counted()
	w := a.Downgrade()
	stale := w
	w.Drop()
	for cause, w := range map[string]Weak[string]{"dropped or zero Weak": w, "copy of a dropped Weak": stale} {
		expect.Panic(t, cause, func() { w.Clone() })
		expect.Panic(t, cause, func() { w.Counts() })
		expect.Panic(t, cause, func() { w.Same(w) })
		expect.Panic(t, cause, func() { w.Drop() })
	}
	expect.Panic(t, "copy of a dropped Weak", func() { stale.Upgrade() })
	expect.Equal(t, "counts", counts(a), [2]int{1, 0})
}

func TestMisuseOfAnArcLeavesTheWeakCountAlone(t *testing.T) {
	a, _ := counted()
	w, stale := a.Downgrade(), a
	a.Drop()
	expectUnusable(t, stale, "has been released")
	expect.Equal(t, "counts", counts(w), [2]int{0, 1})
}

func TestPresetWeakCountPanicsBeforeItOverflows(t *testing.T) {
	a, releases := counted()
	a.shared.count.Add((maxCount-1)*oneWeak, mem.Relaxed)
	w := a.Downgrade()
	var s Slot[string]
	expect.Panic(t, "overflow", func() { a.Downgrade() })
	expect.Panic(t, "overflow", func() { w.Clone() })
	expect.Panic(t, "overflow", func() { s.Store(a) })
	expect.Equal(t, "counts after the refusals", counts(a), [2]int{1, maxCount})
	expect.Equal(t, "releases", releases.Load(), 0)
}

func TestPresetUpgradePanicsBeforeItOverflows(t *testing.T) {
	a, releases := counted()
	w := a.Downgrade()
	var s Slot[string]
	s.Store(a.Clone())
	a.shared.count.Add(maxCount-3, mem.Relaxed)
	_, ok := w.Upgrade()
	expect.Equal(t, "the Upgrade that fits", ok, true)
	expect.Panic(t, "overflow", func() { w.Upgrade() })
	expect.Panic(t, "overflow", func() { s.Load() })
	expect.Equal(t, "counts after the refusals", counts(a), [2]int{maxCount, 2})
	expect.Equal(t, "releases", releases.Load(), 0)
}

// On 386 and arm a 64-bit atomic that is not aligned faults.
func TestCountsWorkAfterAnyField(t *testing.T) {
	var holder struct {
		_ byte
		s Slot[[3]byte]
	}
	for range 8 { // blocks of an odd size would fall at every offset
		a := New([3]byte{1}, nil)
		holder.s.Store(a.Clone())
		expect.Equal(t, "counts", counts(a), [2]int{2, 1})
		a.Drop()
	}
	a, _ := holder.s.Take()
	a.Drop()
}
