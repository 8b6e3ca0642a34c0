package spinlock

import (
	"math"
	"testing"

	"github.com/leanovate/gopter/gen"

	"github.com/fenced-go/fenced/internal/expect"
)

// queue is the turn, and which tickets from there on are abandoned.
type queue struct {
	turn      uint64
	abandoned [ticketSetSpan]bool
}

func TestTicketSetAgainstModel(t *testing.T) {
	type system struct {
		turn uint64
		set  ticketSet
	}
	// view shows tickets on both sides of the span too.
	type view [3 * ticketSetSpan]bool
	modelled := func(q queue) (queue, view) {
		var v view
		copy(v[ticketSetSpan:], q.abandoned[:])
		return q, v
	}
	observed := func(s *system) (v view) {
		for i := range v {
			v[i] = s.set.has(s.turn + uint64(i) - ticketSetSpan)
		}
		return v
	}
	expect.Machine[queue, *system, view]{
		Initial:   gen.OneConstOf(queue{}, queue{turn: math.MaxUint32 - 20}, queue{turn: math.MaxUint64 - 20}),
		New:       func(q queue) *system { return &system{turn: q.turn} },
		Arguments: gen.Int64Range(0, ticketSetSpan-1),
		Steps: []expect.Step[queue, *system, view]{{
			Name:  "abandon",
			Model: func(q queue, i int64) (queue, view) { q.abandoned[i] = true; return modelled(q) },
			Run:   func(s *system, i int64) view { s.set = s.set.with(s.turn + uint64(i)); return observed(s) },
		}, {
			Name: "advance",
			Model: func(q queue, n int64) (queue, view) {
				next := queue{turn: q.turn + uint64(n)}
				copy(next.abandoned[:], q.abandoned[n:])
				return modelled(next)
			},
			Run: func(s *system, n int64) view {
				for range n {
					if s.set.has(s.turn) {
						s.set = s.set.without(s.turn)
					}
					s.turn++
				}
				return observed(s)
			},
		}},
	}.Check(t)
}
