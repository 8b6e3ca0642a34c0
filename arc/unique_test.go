package arc

import (
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/fenced-go/fenced/internal/expect"
)

func TestIdentityIsNotEquality(t *testing.T) {
	a, b := New(1, nil), New(1, nil)
	c := a.Clone()
	expect.Equal(t, "Same as a clone", a.Same(c), true)
	expect.Equal(t, "Same as an equal value", a.Same(b), false)
	a.Drop()
	b.Drop()
	c.Drop()
}

func TestTryUpdateKeepsTheValueIfChangePanics(t *testing.T) {
	a, releases := counted()
	expect.Panic(t, "no change", func() { a.TryUpdate(func(string) string { panic("no change") }) })
	expect.Equal(t, "value", a.Get(), "value")
	expect.Equal(t, "Drop", a.Drop(), true)
	expect.Equal(t, "releases", releases.Load(), 1)
}

func TestMisuseOfTheHandleInsideTryUpdatePanics(t *testing.T) {
	a, _ := counted()
	expect.Panic(t, "dropped or zero Arc", func() {
		a.TryUpdate(func(string) string { return a.Clone().Get() })
	})
	expect.Equal(t, "Drop", a.Drop(), true)
}

func TestMakeUniqueChangesNothingIfTheCopyPanics(t *testing.T) {
	a, releases := counted()
	b := a.Clone()
	expect.Panic(t, "no copy", func() { a.MakeUnique(func(string) string { panic("no copy") }) })
	expect.Equal(t, "Same", a.Same(b), true)
	expect.Equal(t, "counts", counts(a), [2]int{2, 0})
	expect.Equal(t, "first Drop", a.Drop(), false)
	expect.Equal(t, "last Drop", b.Drop(), true)
	expect.Equal(t, "releases", releases.Load(), 1)
}

func TestMakeUniqueKeepsTheCopyIfReleasingTheOriginalPanics(t *testing.T) {
	var released []string
	a := New("original", func(v string) {
		if released = append(released, v); v == "original" {
			panic("cannot close")
		}
	})
	b := a.Clone()
	expect.Panic(t, "cannot close", func() {
		a.MakeUnique(func(string) string {
			b.Drop()
			return "copy"
		})
	})
	expect.Equal(t, "Drop", a.Drop(), true)
	expect.Equal(t, "each was released once", slices.Equal(released, []string{"original", "copy"}), true)
}

func TestExactlyOneIntoInnerGetsTheValue(t *testing.T) {
	for range expect.Rounds(2_000) {
		a, releases := counted()
		var winners atomic.Int32
		var all sync.WaitGroup
		for _, mine := range []Arc[string]{a.Clone(), a} {
			all.Go(func() {
				if value, last := mine.IntoInner(); last && value == "value" {
					winners.Add(1)
				}
			})
		}
		all.Wait()
		expect.Equal(t, "owners that got the value", winners.Load(), 1)
		expect.Equal(t, "releases", releases.Load(), 0)
	}
}

func TestUniqueAccessDoesNotAllocate(t *testing.T) {
	a := New(0, nil)
	defer a.Drop()
	expect.Allocations(t, 0, func() {
		step := 1
		a.Unique()
		a.TryUpdate(func(v int) int { return v + step })
		a.MakeUnique(func(v int) int { return v + step })
		a.Counts()
		b := a.Clone()
		a.Same(b)
		b.TryUnwrap()
		b.IntoInner()
	})
}
