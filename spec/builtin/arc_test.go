//go:build fenced

package builtin_test

import (
	"os"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/arc"
	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
)

type arcCell = *mem.Cell[int]

func newArcCell() arcCell {
	c := new(mem.Cell[int])
	c.Set(0)
	return c
}

func clearArcCell(c arcCell) { c.Take() }

func emptySlot[T any](s *arc.Slot[T]) {
	if a, ok := s.Take(); ok {
		a.Drop()
	}
}

var correctArcPrograms = map[string]func(){
	"upgrades that race the last drop": func() {
		for range 20 {
			a := arc.New(newArcCell(), clearArcCell)
			w := a.Downgrade()
			together(4, func(i int) {
				mine := w.Clone()
				if b, ok := mine.Upgrade(); ok {
					b.Get().Get()
					b.Drop()
				}
				if mine.Drop(); i == 0 {
					a.Drop()
				}
			})
			w.Drop()
		}
	},
	"a long chain of downgrades and upgrades": func() {
		a := arc.New(0, nil)
		for n := range 500 {
			w := a.Downgrade()
			b, _ := w.Upgrade()
			w.Drop()
			a.Drop()
			if a = b; n%100 == 0 {
				a.TryUpdate(func(int) int { return n })
			}
		}
		a.IntoInner()
	},
	"owners that each copy on write": func() {
		a := arc.New(newArcCell(), clearArcCell)
		handles := []arc.Arc[arcCell]{a.Clone(), a.Clone(), a.Clone(), a}
		together(len(handles), func(i int) {
			handles[i].MakeUnique(func(c arcCell) arcCell { c.Get(); return newArcCell() })
			handles[i].Get().Set(i)
			handles[i].Drop()
		})
	},
	"readers and writers of two slots that share a pool": func() {
		pool := arc.NewPool(3, newArcCell, clearArcCell)
		var slots [2]arc.Slot[arcCell]
		together(6, func(i int) {
			for n := range 40 {
				s := &slots[n%2]
				if i < 2 {
					a := pool.Get()
					a.Get().Set(n)
					s.Store(a)
				} else if a, ok := s.Load(); ok {
					a.Get().Get()
					if i == 2 {
						slots[n/2%2].CompareAndSwap(a, a.Clone())
					}
					if i == 3 {
						slots[n/2%2].Store(a.Clone())
					}
					a.Drop()
				}
			}
		})
		emptySlot(&slots[0])
		emptySlot(&slots[1])
		pool.Drain()
	},
}

func TestCorrectArcProgramsHold(t *testing.T) {
	for name, program := range correctArcPrograms {
		t.Run(name, func(t *testing.T) { checktest.Expect(t, checktest.Run(t, program)) })
	}
}

func TestArcMisuseIsTracedToTheUsersLine(t *testing.T) {
	for name, c := range map[string]struct {
		kind    string
		program func()
	}{
		"a copy used in its block's next life": {"use-after-drop", func() {
			pool := arc.NewPool(1, func() int { return 1 }, nil)
			a := pool.Get()
			stale := a
			a.Drop()
			a = pool.Get()
			stale.Get() // here
			a.Drop()
		}},
		"a handle dropped after it moved to a slot": {"double-release", func() {
			var s arc.Slot[int]
			a := arc.New(1, nil)
			s.Store(a)
			a.Drop() // here
		}},
		"an upgrade of a dropped weak reference": {"use-after-drop", func() {
			a := arc.New(1, nil)
			w := a.Downgrade()
			w.Drop()
			w.Upgrade() // here
		}},
		"a weak reference dropped twice": {"double-release", func() {
			w := arc.New(1, nil).Downgrade()
			twin := w
			w.Clone()
			w.Drop()
			twin.Drop() // here
		}},
		"a forgotten weak reference": {"leak", func() {
			a := arc.New(1, nil)
			a.Downgrade() // here
			a.Drop()
		}},
		"a forgotten load": {"leak", func() {
			var s arc.Slot[int]
			s.Store(arc.New(1, nil))
			s.Load() // here
			emptySlot(&s)
		}},
		"a forgotten Get": {"leak", func() {
			arc.NewPool(1, func() int { return 1 }, nil).Get() // here
		}},
		"a forgotten slot": {"leak", func() {
			var forgotten, emptied arc.Slot[int]
			a := arc.New(1, nil)
			forgotten.Store(a.Clone()) // here
			emptied.Store(a)
			emptySlot(&emptied)
		}},
	} {
		t.Run(name, func(t *testing.T) {
			report := checktest.Run(t, c.program)
			checktest.Expect(t, report, c.kind)
			if step := report.Violations[0].Steps[0]; !strings.HasSuffix(arcTestLine(t, step), "// here") {
				t.Errorf("the report points elsewhere:\n%v", report)
			}
		})
	}
}

func arcTestLine(t *testing.T, step checker.Step) string {
	t.Helper()
	source, err := os.ReadFile("arc_test.go")
	if err != nil || !strings.HasSuffix(step.File, "arc_test.go") {
		t.Fatalf("the step is in %s (%v)", step.File, err)
	}
	return strings.Split(string(source), "\n")[step.Line-1]
}
