//go:build fenced

package builtin_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/fenced-go/fenced/arc"
	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/faa"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/ringbuffer"
	"github.com/fenced-go/fenced/spinlock"
)

func together(goroutines int, f func(i int)) {
	var group sync.WaitGroup
	for i := range goroutines {
		group.Go(func() { f(i) })
	}
	group.Wait()
}

var correctPrograms = map[string]func(){
	"handles through a channel": func() {
		work := make(chan arc.Arc[*mem.Cell[int]], 4)
		together(4, func(i int) {
			if i > 0 {
				for a := range work {
					a.Get().Get()
					a.Drop()
				}
				return
			}
			defer close(work)
			for n := range 50 {
				cell := new(mem.Cell[int])
				cell.Set(n)
				a := arc.New(cell, func(c *mem.Cell[int]) { c.Take() })
				work <- a.Clone()
				work <- a.Clone()
				work <- a
			}
		})
	},
	"a value filled between New and the send": func() {
		a := arc.New(new(mem.Cell[int]), nil)
		a.Get().Set(1)
		checktest.Elsewhere(func() {
			a.Get().Get()
			a.Drop()
		})
	},
	"stages that write, and pass on a clone": func() {
		a := arc.New(new(mem.Cell[int]), nil)
		for n := range 3 {
			checktest.Elsewhere(func() {
				a.Get().Set(n)
				next := a.Clone()
				a.Drop()
				a = next
			})
		}
		a.Drop()
	},
	"a borrowed value read after Get returns": func() {
		a := arc.New(new(mem.Cell[int]), func(c *mem.Cell[int]) { c.Take() })
		a.Get().Set(1)
		for range 50 {
			checktest.Elsewhere(func() { a.Get().Get() })
		}
		a.Drop()
	},
	"one handle that goes round the stages, each of which writes": func() {
		a := arc.New(new(mem.Cell[int]), nil)
		turns := [3]chan struct{}{make(chan struct{}, 1), make(chan struct{}, 1), make(chan struct{}, 1)}
		turns[0] <- struct{}{}
		together(len(turns), func(stage int) {
			for n := range 5 {
				<-turns[stage]
				a.Get().Set(n)
				turns[(stage+1)%len(turns)] <- struct{}{}
			}
		})
		a.Drop()
	},
	"one handle read and cloned by twenty goroutines": func() {
		a := arc.New("x", nil)
		together(20, func(int) {
			for range 20 {
				b := a.Clone()
				a.Get()
				b.Drop()
			}
		})
		a.Drop()
	},
	"a random tree of clones": func() {
		random := rand.New(rand.NewPCG(1, 1))
		live := []arc.Arc[int]{arc.New(1, nil)}
		for step := 0; len(live) > 0; step++ {
			i := random.IntN(len(live))
			if step < 2000 && (len(live) == 1 || random.IntN(5) < 3) {
				live = append(live, live[i].Clone())
				continue
			}
			live[i].Drop()
			live[i], live = live[len(live)-1], live[:len(live)-1]
		}
	},
	"a release function that drops another arc": func() {
		outer := arc.New(arc.New(1, nil), func(inner arc.Arc[int]) { inner.Drop() })
		outer.Drop()
	},
	"a release function that panics": func() {
		a := arc.New(1, func(int) { panic("no") })
		checktest.Recovering(func() { a.Drop() })
	},
	"a cell under a lock": func() {
		var m spinlock.Mutex
		var total mem.Cell[int]
		together(16, func(i int) {
			for n := range 20 {
				if i%2 == 0 || !m.TryLock() {
					m.Lock()
				}
				total.Set(n)
				m.Unlock()
			}
		})
	},
	"a lock released by another goroutine": func() {
		var m spinlock.Mutex
		var cell mem.Cell[int]
		m.Lock()
		cell.Set(1)
		checktest.Elsewhere(m.Unlock)
		checktest.Elsewhere(func() {
			m.Lock()
			cell.Set(2)
		})
	},
	"counters": func() {
		var n faa.Int64
		n.Add(math.MaxInt64 - 10)
		together(4, func(int) {
			for range 30 {
				n.FetchAddExplicit(3, mem.Relaxed)
				n.Update(func(v int64) int64 { return v + n.Load()&1 })
			}
		})
		checktest.Recovering(func() { n.Update(func(int64) int64 { panic("no") }) })
	},
	"rings, with items that repeat": func() {
		for _, capacity := range []int{1, 2, 3, 10} {
			p, c := ringbuffer.NewSPSC[int](capacity)
			together(2, func(side int) {
				for n := 0; n < 200; runtime.Gosched() {
					if side == 0 && p.TryPush(n%3) {
						n++
					} else if side == 1 {
						if _, ok := c.TryPop(); ok {
							n++
						}
					}
				}
			})
		}
	},
	"producers that take turns under sync.Mutex, and items left behind": func() {
		p, _ := ringbuffer.NewSPSC[struct{}](30)
		var turn sync.Mutex
		together(4, func(int) {
			for range 10 {
				turn.Lock()
				p.TryPush(struct{}{})
				turn.Unlock()
			}
		})
	},
}

func TestCorrectProgramsHold(t *testing.T) {
	for name, program := range correctPrograms {
		t.Run(name, func(t *testing.T) {
			report := checktest.Run(t, program)
			checktest.Expect(t, report)
			if len(report.Operations) == 0 {
				t.Fatal("no operation was checked")
			}
		})
	}
}

func TestCorrectProgramsHoldWithTheSpecsLeftOut(t *testing.T) {
	for name, program := range correctPrograms {
		t.Run(name, func(t *testing.T) {
			report := checktest.Run(t, program, checker.Only())
			checktest.Expect(t, report)
			if len(report.Operations) > 0 {
				t.Fatalf("counted %v", report.Operations)
			}
		})
	}
}

func TestBorrowersRaceAfterTheirCalls(t *testing.T) {
	checktest.Expect(t, checktest.Run(t, func() {
		a := arc.New(new(mem.Cell[int]), nil)
		mine := a.Get()
		checktest.Elsewhere(func() { a.Get().Set(1) })
		mine.Set(2)
		a.Drop()
	}), "data-race")
}

// In a trace, a write that follows the send looks like one that follows some
// unrelated synchronization and comes before the send.
func TestOnlyStrictTakesTheTraceAtItsWord(t *testing.T) {
	program := func() {
		var shown mem.Edge
		a := arc.New(new(mem.Cell[int]), nil)
		cell := a.Get()
		shown.Release()
		cell.Set(1)
		checktest.Elsewhere(func() {
			shown.Acquire()
			a.Get().Get()
			a.Drop()
		})
	}
	checktest.Expect(t, checktest.Run(t, program))
	checktest.Expect(t, checktest.Run(t, program, checker.Strict()), "data-race")
}

func TestObjectsFromBeforeTheRecording(t *testing.T) {
	var m spinlock.Mutex
	var n faa.Int64
	m.Lock()
	n.Add(5)
	checktest.Expect(t, checktest.Run(t, func() {
		m.Unlock()
		m.Lock()
		n.Add(1)
	}))

	a := arc.New(1, nil)
	report := checktest.Run(t, func() {
		checktest.Elsewhere(func() { a.Get() })
		a.Drop()
	})
	if report.Verdict != checker.Undecided || !strings.Contains(report.Gaps[0], "New ran before the recording") {
		t.Fatal(report)
	}
}
