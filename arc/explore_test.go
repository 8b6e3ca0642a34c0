//go:build fenced

package arc_test

import (
	"slices"
	"testing"

	"github.com/fenced-go/fenced/arc"
	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
)

func TestExplore(t *testing.T) { checktest.Explore(t, scenarios) }

// The specs are left out, so that an order counts as needed only if a race or a
// wrong outcome needs it.
func TestOrdersAreNeeded(t *testing.T) {
	bare := slices.Clone(scenarios)
	for i := range bare {
		bare[i].Options = []checker.Option{checker.Only("faa")}
	}
	checktest.Audit(t, "arc", bare)
}

var scenarios = slices.Concat(ownerScenarios, uniqueScenarios, weakScenarios, slotScenarios, poolScenarios)

var ownerScenarios = []checktest.Scenario{
	// The drops come in any of n! orders, and the Get before the kth reads the count
	// from the last clone or one of the k-1 drops before it: n! ways again.
	{Name: "3 owners read and drop", Body: sharers(3, readAndDrop), Executions: 6 * 6},
	{Name: "4 owners read and drop", Body: sharers(4, readAndDrop), Executions: 24 * 24, Large: true},
	// Three sequences of three updates interleave in 9!/(3!)³ ways.
	{Name: "3 owners clone and drop both", Body: sharers(3, cloneAndDropBoth), Executions: 1680, Large: true},
	// The clones and drops interleave in 6!/(2!)³ ways, before the lender's drop.
	{Name: "3 borrowers clone one handle", Body: borrowers, Executions: 90, Large: true},
}

type buffer = *mem.Cell[string]

func newBuffer() buffer {
	b := new(mem.Cell[string])
	b.Set("live")
	return b
}

func release(b buffer) { b.Set(b.Get() + ", released") }

// shared returns a handle to a buffer that its release overwrites, and a check
// that this has happened once.
func shared(t testing.TB) (a arc.Arc[buffer], expectReleased func()) {
	content := newBuffer()
	a = arc.New(content, release)
	return a, func() {
		if got := content.Get(); got != "live, released" {
			t.Errorf("in the end the buffer is %q", got)
		}
	}
}

func sharers(n int, use func(testing.TB, arc.Arc[buffer]) (last bool)) func(testing.TB) {
	return func(t testing.TB) {
		first, expectReleased := shared(t)
		handles := []arc.Arc[buffer]{first}
		for len(handles) < n {
			handles = append(handles, first.Clone())
		}
		lasts := 0
		checktest.Each(n, func(i int) {
			if use(t, handles[i]) {
				lasts++
			}
		})
		if expectReleased(); lasts != 1 {
			t.Errorf("%d owners were told that they are the last", lasts)
		}
	}
}

func readAndDrop(t testing.TB, a arc.Arc[buffer]) bool {
	if got := a.Get().Get(); got != "live" {
		t.Errorf("an owner read %q", got)
	}
	return a.Drop()
}

func cloneAndDropBoth(t testing.TB, a arc.Arc[buffer]) bool {
	b := a.Clone()
	if a.Drop() {
		t.Error("the value was released while a clone was live")
	}
	return b.Drop()
}

func borrowers(t testing.TB) {
	a, expectReleased := shared(t)
	checktest.Each(3, func(int) {
		if b := a.Clone(); b.Drop() {
			t.Error("the value was released while the lender held it")
		}
	})
	readAndDrop(t, a)
	expectReleased()
}
