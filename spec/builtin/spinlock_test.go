//go:build fenced

package builtin_test

import (
	"context"
	"errors"
	"runtime"
	"testing"
	"time"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/spinlock"
)

// giveUpOn makes a LockContext that has to wait leave its ticket behind.
func giveUpOn(l *spinlock.Ticket) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Millisecond)
	defer cancel()
	if l.LockContext(ctx) == nil {
		l.Unlock()
	}
}

func TestCorrectUsesOfLocksHold(t *testing.T) {
	for name, program := range map[string]func(){
		"a cell under a ticket lock, with waiters that give up": func() {
			var l spinlock.Ticket
			var cell mem.Cell[int]
			together(12, func(i int) {
				for n := range 10 {
					if i%3 == 0 {
						giveUpOn(&l)
					}
					if i%2 == 0 || !l.TryLock() {
						l.Lock()
					}
					if cell.Set(n); n == 0 {
						giveUpOn(&l)
					}
					l.Unlock()
				}
			})
		},
		"a ticket lock released by another goroutine": func() {
			var l spinlock.Ticket
			var cell mem.Cell[int]
			l.Lock()
			cell.Set(1)
			checktest.Elsewhere(l.Unlock)
			checktest.Elsewhere(func() {
				l.Lock()
				cell.Set(2)
			})
		},
		"one share used by many, and shares of their own": func() {
			g := spinlock.NewGuarded(new(mem.Cell[int]), nil)
			together(8, func(i int) {
				mine := g.Split()
				defer mine.Drop()
				for _, share := range []spinlock.Guarded[*mem.Cell[int]]{g, mine} {
					h := share.Lock()
					(*h.Value()).Set(i)
					h.Unlock()
				}
			})
			cell, _ := g.Take()
			cell.Take()
		},
		"a hold passed on, while Take waits": func() {
			g := spinlock.NewGuarded(new(mem.Cell[int]), nil)
			h := g.Lock()
			together(2, func(i int) {
				if i == 0 {
					cell, _ := g.Take()
					cell.Take()
					return
				}
				runtime.Gosched()
				(*h.Value()).Set(1)
				h.Unlock()
			})
		},
	} {
		t.Run(name, func(t *testing.T) {
			checktest.Expect(t, checktest.Run(t, program))
			checktest.Expect(t, checktest.Run(t, program, checker.Only()))
		})
	}
}

func TestTicketLocksFromBeforeTheRecording(t *testing.T) {
	for _, held := range []bool{false, true} {
		for abandoned := range 3 {
			var l spinlock.Ticket
			l.Lock()
			for range abandoned {
				giveUpOn(&l)
			}
			if !held {
				l.Unlock()
			}
			checktest.Expect(t, checktest.Run(t, func() {
				if held {
					l.Unlock()
				}
				l.Lock()
				defer l.Unlock()
			}))
		}
	}
}

func TestTicketUnlockWithoutLock(t *testing.T) {
	report := checktest.Run(t, func() {
		var l spinlock.Ticket
		l.TryLock()
		l.Unlock()                                  // first
		checktest.Recovering(func() { l.Unlock() }) // second
	})
	checktest.Expect(t, report, "unlock-without-lock")
	expectSteps(t, report, "second", "first")
}

// None of these panics, because the lock is held or shared by another.
func TestStaleCopiesOfSharesAndHolds(t *testing.T) {
	for kind, use := range map[string]func(spinlock.Guarded[int], spinlock.Hold[int]){
		"use-after-drop":      func(g spinlock.Guarded[int], _ spinlock.Hold[int]) { g.TryLock() }, // use
		"use-without-lock":    func(_ spinlock.Guarded[int], h spinlock.Hold[int]) { h.Value() },   // use
		"unlock-without-lock": func(_ spinlock.Guarded[int], h spinlock.Hold[int]) { h.Unlock() },  // use
	} {
		report := checktest.Run(t, func() {
			g := spinlock.NewGuarded(0, nil)
			share := g.Split()
			h := share.Lock()
			staleShare, staleHold := share, h
			h.Unlock()   // end
			share.Drop() // end
			g.Lock()
			use(staleShare, staleHold)
		})
		checktest.Expect(t, report, kind)
		expectSteps(t, report, "use", "end")
	}
}

func TestBrokenInvariantIsReportedThoughThePanicIsRecovered(t *testing.T) {
	even := func(n *int) error {
		if *n%2 != 0 {
			return errors.New("odd")
		}
		return nil
	}
	for _, program := range []func(){
		func() { spinlock.NewGuarded(1, even) },
		func() {
			h := spinlock.NewGuarded(0, even).Lock()
			*h.Value()++
			h.Unlock()
		},
	} {
		report := checktest.Run(t, func() { checktest.Recovering(program) })
		checktest.Expect(t, report, "broken-invariant")
		if steps := report.Violations[0].Steps; len(steps) != 1 {
			t.Fatalf("want the one call that broke it:\n%v", report)
		}
	}
}
