package arc

import (
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"weak"

	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
)

// counted returns a handle, and the number of times that its value was released.
func counted() (Arc[string], *atomic.Int32) {
	releases := new(atomic.Int32)
	return New("value", func(string) { releases.Add(1) }), releases
}

func expectUnusable(t *testing.T, a Arc[string], cause string) {
	t.Helper()
	expect.Panic(t, cause, func() { a.Get() })
	expect.Panic(t, cause, func() { a.Clone() })
	expect.Panic(t, cause, func() { a.Counts() })
	expect.Panic(t, cause, func() { a.Same(a) })
	expect.Panic(t, cause, func() { a.Downgrade() })
	expect.Panic(t, cause, func() { a.Unique() })
	expect.Panic(t, cause, func() { a.TryUpdate(strings.ToUpper) })
	expect.Panic(t, cause, func() { a.MakeUnique(strings.Clone) })
	expect.Panic(t, cause, func() { a.TryUnwrap() })
	expect.Panic(t, cause, func() { new(Slot[string]).Store(a) })
	expect.Panic(t, cause, func() { new(a).IntoInner() })
	expect.Panic(t, cause, func() { a.Drop() })
}

func TestOnlyTheLastDropReleases(t *testing.T) {
	var released string
	a := New("value", func(v string) { released += v })
	b := a.Clone()
	expect.Equal(t, "first Drop", a.Drop(), false)
	expect.Equal(t, "released before the last Drop", released, "")
	expect.Equal(t, "Get of the clone", b.Get(), "value")
	expect.Equal(t, "last Drop", b.Drop(), true)
	expect.Equal(t, "released", released, "value")
}

func TestReleaseMayBeNil(t *testing.T) {
	a := New(1, nil)
	expect.Equal(t, "Drop", a.Drop(), true)
}

func TestReleaseMayDropAnotherArc(t *testing.T) {
	inner, releases := counted()
	outer := New(inner, func(a Arc[string]) { a.Drop() })
	outer.Drop()
	expect.Equal(t, "releases of the inner value", releases.Load(), 1)
}

func TestACopyKeepsNoReleasedValueAlive(t *testing.T) {
	a := New(new([64]int), nil)
	stale, value := a, weak.Make(a.Get())
	a.Drop()
	runtime.GC()
	expect.Equal(t, "value after a collection", value.Value(), nil)
	runtime.KeepAlive(stale)
}

// Each owner writes a plain mark that the release function reads, so the race
// detector also checks that every Drop comes before the release.
func TestRacingDropsReleaseOnceAndLast(t *testing.T) {
	const owners = 4
	for range expect.Rounds(2_000) {
		var releases, lasts atomic.Int32
		var seen [owners]bool
		first := New(new([owners]bool), func(marks *[owners]bool) {
			releases.Add(1)
			seen = *marks
		})
		handles := [owners]Arc[*[owners]bool]{first, first.Clone(), first.Clone(), first.Clone()}
		var all sync.WaitGroup
		for i, a := range handles {
			all.Go(func() {
				a.Get()[i] = true
				if a.Drop() {
					lasts.Add(1)
				}
			})
		}
		all.Wait()
		expect.Equal(t, "releases", releases.Load(), 1)
		expect.Equal(t, "Drops that were last", lasts.Load(), 1)
		expect.Equal(t, "marks seen at release", seen, [owners]bool{true, true, true, true})
	}
}

func TestOneHandleClonedFromManyGoroutines(t *testing.T) {
	a, releases := counted()
	expect.Contend(func() {
		if b := a.Clone(); b.Get() != "value" || b.Drop() {
			t.Error("the value was released while it had an owner")
		}
	})
	expect.Equal(t, "last Drop", a.Drop(), true)
	expect.Equal(t, "releases", releases.Load(), 1)
}

func TestOnlyNewAllocates(t *testing.T) {
	a := New(1, nil)
	defer a.Drop()
	expect.Allocations(t, 0, func() {
		b := a.Clone()
		b.Get()
		b.Drop()
	})
	expect.Allocations(t, 1, func() {
		a.Drop()
		a = New(1, nil)
	})
}

func TestMisuseOfADroppedHandlePanics(t *testing.T) {
	a, releases := counted()
	b := a.Clone()
	a.Drop()
	expectUnusable(t, a, "dropped or zero Arc")
	expect.Equal(t, "releases while b lives", releases.Load(), 0)
	expect.Equal(t, "Drop of the other handle", b.Drop(), true)
	expectUnusable(t, b, "dropped or zero Arc")
	expect.Equal(t, "releases", releases.Load(), 1)
}

func TestMisuseOfTheZeroArcPanics(t *testing.T) {
	expectUnusable(t, Arc[string]{}, "dropped or zero Arc")
}

func TestMisuseOfACopyPanicsAfterRelease(t *testing.T) {
	a, releases := counted()
	stale := a
	a.Drop()
	for range 3 { // a refused call must not revive the count for the next
		expectUnusable(t, stale, "has been released")
	}
	expect.Equal(t, "releases", releases.Load(), 1)
}

func TestMisuseAfterReleasePanickedDoesNotReleaseAgain(t *testing.T) {
	releases := 0
	a := New("value", func(string) {
		releases++
		panic("cannot close")
	})
	stale := a
	expect.Panic(t, "cannot close", func() { a.Drop() })
	expectUnusable(t, a, "dropped or zero Arc")
	expectUnusable(t, stale, "has been released")
	expect.Equal(t, "releases", releases, 1)
}

func TestPresetCountPanicsBeforeItOverflows(t *testing.T) {
	a, releases := counted()
	a.shared.count.Store(maxCount-1, mem.Relaxed)
	b := a.Clone()
	expect.Panic(t, "overflow", func() { a.Clone() })
	expect.Equal(t, "count after the refusal", a.shared.count.Load(mem.Relaxed), maxCount)
	expect.Equal(t, "Drop", b.Drop(), false)
	expect.Equal(t, "Get of a Clone that fits again", a.Clone().Get(), "value")
	expect.Equal(t, "releases", releases.Load(), 0)
}

// A refused Clone raises the count for a moment, which can let a second one through.
func TestPresetRaceOfStaleClonesDoesNotReleaseAgain(t *testing.T) {
	a, releases := counted()
	stale := a
	a.Drop()
	stale.shared.count.Add(1, mem.Relaxed)
	revived := stale.Clone()
	stale.shared.count.Add(-1, mem.Relaxed)
	revived.Drop()
	expect.Equal(t, "releases", releases.Load(), 1)
}
