//go:build fenced

package arc_test

import (
	"testing"

	"github.com/fenced-go/fenced/arc"
	"github.com/fenced-go/fenced/internal/checktest"
)

var uniqueScenarios = []checktest.Scenario{
	{Name: "2 owners read and drop while a third writes if unique", Body: writeIfUnique},
	{Name: "2 owners copy on write while a third reads", Body: copyOnWrite},
	{Name: "2 owners read and drop while a third tries to unwrap", Body: unwrapAmongReaders},
	{Name: "3 owners call IntoInner", Body: sharers(3, readAndTakeOut), Executions: 6 * 6},
}

var weakScenarios = []checktest.Scenario{
	{Name: "2 upgrades race the last drop", Body: upgradesRaceTheLastDrop},
	{Name: "Unique races an upgrade that drops its weak reference", Body: uniqueRacesUpgrade},
	{Name: "TryUnwrap races an upgrade and a weak clone", Body: unwrapRacesUpgrade},
	{Name: "Unique races a downgrade and an upgrade", Body: uniqueRacesDowngrade},
}

// overwrite races with any reader that is not ordered before it.
func overwrite(b buffer) buffer {
	b.Set("live")
	return b
}

func writeIfUnique(t testing.TB) {
	a, expectReleased := shared(t)
	b, c := a.Clone(), a.Clone()
	checktest.All(func() { readAndDrop(t, b) }, func() { readAndDrop(t, c) }, func() { a.TryUpdate(overwrite) })
	if !a.Unique() {
		t.Error("the only owner is not unique")
	}
	a.Drop()
	expectReleased()
}

func copyOnWrite(t testing.TB) {
	a, expectReleased := shared(t)
	write := func(mine arc.Arc[buffer]) func() {
		return func() {
			mine.MakeUnique(func(b buffer) buffer {
				b.Get()
				return newBuffer()
			})
			overwrite(mine.Get())
			mine.Drop()
		}
	}
	checktest.All(write(a.Clone()), write(a.Clone()), func() { readAndDrop(t, a) })
	expectReleased()
}

func unwrapOrDrop(a arc.Arc[buffer]) {
	if b, ok := a.TryUnwrap(); ok {
		release(b)
	} else {
		a.Drop()
	}
}

func unwrapAmongReaders(t testing.TB) {
	a, expectReleased := shared(t)
	b, c := a.Clone(), a.Clone()
	checktest.All(func() { readAndDrop(t, b) }, func() { readAndDrop(t, c) }, func() { unwrapOrDrop(a) })
	expectReleased()
}

func readAndTakeOut(_ testing.TB, a arc.Arc[buffer]) bool {
	a.Get().Get()
	b, last := a.IntoInner()
	if last {
		release(b)
	}
	return last
}

func upgradeAndRead(t testing.TB, w arc.Weak[buffer]) {
	if a, ok := w.Upgrade(); ok {
		readAndDrop(t, a)
	}
}

func upgradesRaceTheLastDrop(t testing.TB) {
	a, expectReleased := shared(t)
	w := a.Downgrade()
	checktest.All(func() { upgradeAndRead(t, w) }, func() { upgradeAndRead(t, w) }, func() { a.Drop() })
	if _, ok := w.Upgrade(); ok {
		t.Error("a released value was upgraded")
	}
	w.Drop()
	expectReleased()
}

func uniqueRacesUpgrade(t testing.TB) {
	a, expectReleased := shared(t)
	w, other := a.Downgrade(), a.Clone()
	checktest.All(func() {
		b, _ := w.Upgrade()
		w.Drop()
		readAndDrop(t, b)
	}, func() { other.Drop() }, func() {
		if a.Unique() {
			overwrite(a.Get())
		}
	})
	a.Drop()
	expectReleased()
}

func unwrapRacesUpgrade(t testing.TB) {
	a, expectReleased := shared(t)
	w := a.Downgrade()
	var clone arc.Weak[buffer]
	checktest.All(func() { upgradeAndRead(t, w) }, func() { clone = w.Clone() }, func() { unwrapOrDrop(a) })
	if strong, weak := clone.Counts(); strong != 0 || weak != 2 || !clone.Same(w) {
		t.Errorf("in the end there are %d owners and %d weak references", strong, weak)
	}
	clone.Drop()
	w.Drop()
	expectReleased()
}

// The second goroutine has only a weak reference, then only a strong one, which
// fools a test that reads two counts in turn.
func uniqueRacesDowngrade(t testing.TB) {
	a, expectReleased := shared(t)
	b := a.Clone()
	checktest.All(func() {
		w := b.Downgrade()
		b.Drop()
		b, _ = w.Upgrade()
		w.Drop()
		readAndDrop(t, b)
	}, func() { a.TryUpdate(overwrite) })
	a.Drop()
	expectReleased()
}
