//go:build fenced

package checker_test

import (
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/mem"
)

// boundedTicket is the lock as section 10.4 of "Reasoning about Fences and Relaxed
// Atomics" has it: tickets wrap at a bound, which is at least the number of
// competitors. The paper's orders are AcqRel for draw, and Acquire for reread.
type boundedTicket struct {
	bound         uint32
	draw          mem.Order
	reread        mem.LoadOrder
	next, serving mem.Uint32
}

func (l *boundedTicket) lock() {
	ticket := (l.next.Add(1, l.draw) - 1) % l.bound
	for waiting := true; waiting; {
		waiting = l.serving.Load(mem.Relaxed) != ticket
	}
	mem.Fence(mem.Acquire)
}

func (l *boundedTicket) unlock() { l.serving.Store((l.serving.Load(l.reread)+1)%l.bound, mem.Release) }

func TestTicketLockAsPublished(t *testing.T) {
	for _, c := range []struct {
		name   string
		bound  uint32
		draw   mem.Order
		reread mem.LoadOrder
		want   checker.Verdict
	}{
		{"as published", 2, mem.AcqRel, mem.Acquire, checker.Holds},
		{"Unlock's load need not acquire", 2, mem.AcqRel, mem.Relaxed, checker.Holds},
		// The third ticket is 0 again, and its owner can read the first value of serving.
		{"a draw that wraps must acquire", 2, mem.Release, mem.Acquire, checker.Violated},
		{"a draw that wraps must release", 2, mem.Acquire, mem.Acquire, checker.Violated},
		{"a draw that does not wrap can be relaxed", 4, mem.Relaxed, mem.Relaxed, checker.Holds},
	} {
		x := checker.Explore(&spyTB{TB: t}, func() {
			l := boundedTicket{bound: c.bound, draw: c.draw, reread: c.reread}
			var data mem.Cell[int]
			each(2, func(i int) {
				for range i + 1 {
					l.lock()
					data.Set(i)
					l.unlock()
				}
			})
		})
		if x.Verdict != c.want {
			t.Errorf("%s: want %v, got:\n%v", c.name, c.want, x)
		}
	}
}
