package ringbuffer

import (
	"context"
	"iter"

	"github.com/fenced-go/fenced/mem"
)

// Push appends item, and sleeps while the ring is full. It returns [ErrClosed] if
// the ring is closed, or ctx.Err() if ctx is done while it waits; the item is then
// not pushed. A call that finds room ignores ctx. Sleepers are served in no fixed order.
//
//	{Ring(q)} q.Push(ctx, x) {err. err = nil ⇒ ∃i. the call claimed i ∧ item i is x}
func (q *MPMC[T]) Push(ctx context.Context, item T) error {
	var outcome mpmcOutcome
	if mem.Checked {
		defer mem.Begin(q, mpmcSpec, "Push", mem.Var(&item)).End(mem.Var(&outcome))
	}
	for {
		switch outcome = q.push(item); outcome {
		case mpmcMoved:
			return nil
		case mpmcClosed:
			return ErrClosed
		}
		if err := q.await(ctx, mpmcPush); err != nil {
			return err
		}
	}
}

// Pop removes and returns the oldest item, and sleeps while the ring is empty. It
// returns [ErrClosed] if the ring is closed and drained, or ctx.Err() if ctx is done
// while it waits. A call that finds an item ignores ctx. Sleepers are served in no
// fixed order.
//
//	{Ring(q)} q.Pop(ctx) {x, err. err = nil ⇒ ∃j. the call claimed j ∧ item j is x}
func (q *MPMC[T]) Pop(ctx context.Context) (item T, err error) {
	var outcome mpmcOutcome
	if mem.Checked {
		defer mem.Begin(q, mpmcSpec, "Pop").End(mem.Var(&item), mem.Var(&outcome))
	}
	for {
		switch item, outcome = q.pop(); outcome {
		case mpmcMoved:
			return item, nil
		case mpmcClosed:
			return item, ErrClosed
		}
		if err := q.await(ctx, mpmcPop); err != nil {
			return item, err
		}
	}
}

// All pops items until the ring is closed and drained, or ctx is done. Unlike Pop
// it heeds ctx before every item. Leaving the loop early loses nothing.
func (q *MPMC[T]) All(ctx context.Context) iter.Seq[T] {
	return func(yield func(T) bool) {
		for ctx.Err() == nil {
			if item, err := q.Pop(ctx); err != nil || !yield(item) {
				return
			}
		}
	}
}

// Close makes every later push fail, and wakes all sleepers. Every item that a push
// accepts, even one still in progress, can be popped. Any goroutine may call it,
// any number of times. It waits for no push or pop.
//
// The first Close synchronizes before any call that returns [ErrClosed].
//
//	{Ring(q)} q.Close() {closed}
func (q *MPMC[T]) Close() {
	if mem.Checked {
		defer mem.Begin(q, mpmcSpec, "Close").End()
	}
	tail, _ := q.ends(mpmcPush)
	for {
		at := tail.Load(mem.Relaxed)
		// SeqCst: as for a claim. A later Close writes too, so that its caller's next
		// steps also follow the closing in the one order.
		if tail.CompareAndSwap(at, at|q.closedBit(), mem.SeqCst, mem.Relaxed) {
			break
		}
	}
	q.sleepers[mpmcPush].wake()
	q.sleepers[mpmcPop].wake()
}

// await returns nil once a side can go on. The caller must then try, whatever has
// become of ctx, because it may have used up the wake-up for the slot.
//
// It does not spin first: a goroutine that this one has woken may need its processor.
func (q *MPMC[T]) await(ctx context.Context, side mpmcSide) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	s := &q.sleepers[side]
	for woken := false; ; woken = true {
		// SeqCst: either the survey sees a claim, or the claimant sees this.
		s.waiting.Store(true, mem.SeqCst)
		_, available, closed := q.survey(side)
		// Those who came while waiting was false woke nobody, so that falls to us.
		if woken && (available > 1 || closed) {
			s.wake()
		}
		if available > 0 || closed {
			return nil
		}
		if err := s.parker.ParkContext(ctx); err != nil {
			return err
		}
	}
}

// mpmcSleepers is where one side sleeps. One wake-up is under way at a time, and
// whoever gets it passes it on if there is work for more. So while anyone sleeps,
// waiting is true, or the parker has a permit, or its taker is about to set waiting.
type mpmcSleepers struct {
	waiting mem.Bool
	parker  mem.Parker
}

func (s *mpmcSleepers) wake() {
	// SeqCst: pairs with the store in await.
	if s.waiting.Load(mem.SeqCst) {
		s.wakeOne()
	}
}

// Inlined, this would push wake over the budget.
//
//go:noinline
func (s *mpmcSleepers) wakeOne() {
	s.waiting.Store(false, mem.Relaxed)
	s.parker.Unpark()
}
