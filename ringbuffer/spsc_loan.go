package ringbuffer

import (
	"context"
	"fmt"

	"github.com/fenced-go/fenced/mem"
)

// loan is the slots that one end has lent to its caller.
type loan[T any] struct {
	from  uint64 // the end's count at the time
	items []T
}

// end returns the lent items, of which the caller claims n.
func (l *loan[T]) end(operation string, n int) []T {
	items := l.items
	if n < 0 || n > len(items) {
		panic(fmt.Sprintf("ringbuffer: %s(%d) with %d slots on loan", operation, n, len(items)))
	}
	l.items = nil
	return items
}

// check panics if the end has moved since it lent the items.
func (l *loan[T]) check(operation string, count uint64) {
	if l.from != count {
		panic("ringbuffer: " + operation + " after another call has ended the loan")
	}
}

func checkLimit(limit int) {
	if limit < 1 {
		panic(fmt.Sprintf("ringbuffer: limit %d is not positive", limit))
	}
}

// TryReserve lends up to limit empty slots, to fill in place and then Commit. It
// returns none only if the ring is full or closed, but stops where the storage
// wraps around. The slots may hold old items. The loan ends at the producer's next
// push, reservation or commit, and the slice must not be used after that.
//
// It is wait-free, and panics unless limit is positive.
//
//	{Prod(p, i)} p.TryReserve(n) {s. Prod(p, i), which lends slots i to i+len(s)}
func (p *Producer[T]) TryReserve(limit int) []T {
	checkLimit(limit)
	r, n := p.ring, 0
	if mem.Checked {
		defer mem.Begin(r, specName, "TryReserve", mem.Var(&limit)).End(mem.Var(&n))
	}
	tail := r.tail.Load(mem.Relaxed)
	items := lendEmpty(r.run(tail, r.room(tail, limit)))
	r.reserved, n = loan[T]{tail, items}, len(items)
	return items
}

// Reserve is TryReserve, but blocks until it has a slot. Its errors are those of Push.
func (p *Producer[T]) Reserve(ctx context.Context, limit int) ([]T, error) {
	for {
		if items := p.TryReserve(limit); len(items) > 0 {
			return items, nil
		}
		if err := p.awaitRoom(ctx); err != nil {
			return nil, err
		}
	}
}

// Commit pushes the first n reserved slots and ends the loan. If the ring has been
// closed it pushes none, and returns [ErrClosed]. It panics if fewer are on loan.
// It synchronizes and makes progress as TryPush does.
//
//	{Prod(p, i), which lends s} p.Commit(n) {err. err = nil ? Prod(p, i+n) ∧ ∀k < n. item i+k is s[k] : Prod(p, i)}
func (p *Producer[T]) Commit(n int) error {
	r, pushed := p.ring, 0
	items := r.reserved.end("Commit", n)
	if mem.Checked {
		defer mem.Begin(r, specName, "Commit", leading(&n, items[:n])...).End(mem.Var(&pushed))
	}
	tail := r.tail.Load(mem.Relaxed)
	if n > 0 {
		r.reserved.check("Commit", tail)
	} else if r.reserved.from != tail {
		items = nil // a push has ended the loan, and may have filled these slots
	}
	if r.isClosed() {
		clear(items)
		return ErrClosed
	}
	if r.scrub {
		clear(items[n:])
	}
	if mem.Checked {
		fillSlots(r.run(tail, n), items)
	}
	if n > 0 && !r.publish(tail+uint64(n)) {
		return ErrClosed
	}
	pushed = n
	return nil
}

// TryPeek lends up to limit of the oldest items, to read in place and then Discard.
// It returns none only if the ring is empty, but stops where the storage wraps
// around. The loan ends at the consumer's next pop, peek or discard, and the slice
// must not be used after that, nor written at any time.
//
// It synchronizes as TryPop does. It is wait-free, and panics unless limit is positive.
//
//	{Cons(c, j)} c.TryPeek(n) {s. Cons(c, j), which lends s ∧ ∀k < len(s). item j+k is s[k]}
func (c *Consumer[T]) TryPeek(limit int) []T {
	checkLimit(limit)
	r, n := c.ring, 0
	if mem.Checked {
		defer mem.Begin(r, specName, "TryPeek", mem.Var(&limit)).End(mem.Var(&n))
	}
	head := r.head.Load(mem.Relaxed)
	items := lendFilled(r.run(head, r.items(head, limit)))
	r.peeked, n = loan[T]{head, items}, len(items)
	return items
}

// Peek is TryPeek, but blocks until there is an item. Its errors are those of Pop.
func (c *Consumer[T]) Peek(ctx context.Context, limit int) ([]T, error) {
	for {
		if items := c.TryPeek(limit); len(items) > 0 {
			return items, nil
		}
		if err := c.awaitItems(ctx); err != nil {
			return nil, err
		}
	}
}

// Discard pops the first n peeked items and ends the loan. It panics if fewer are
// on loan. It synchronizes and makes progress as TryPop does.
//
//	{Cons(c, j), which lends s ∧ n ≤ len(s)} c.Discard(n) {Cons(c, j+n)}
func (c *Consumer[T]) Discard(n int) {
	r := c.ring
	items := r.peeked.end("Discard", n)
	if mem.Checked {
		defer mem.Begin(r, specName, "Discard", mem.Var(&n)).End(leading(&n, items[:n])...)
	}
	if n == 0 {
		return
	}
	head := r.head.Load(mem.Relaxed)
	r.peeked.check("Discard", head)
	r.drain(nil, r.run(head, n))
	r.free(head + uint64(n))
}
