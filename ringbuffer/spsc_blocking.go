package ringbuffer

import (
	"context"
	"iter"
	"unsafe"

	"github.com/fenced-go/fenced/internal/arch"
	"github.com/fenced-go/fenced/mem"
)

// Push appends item, and blocks while the ring is full. It returns [ErrClosed] if
// the ring is closed, or ctx.Err() if ctx is done while it waits; the item is then
// not pushed. A call that need not wait ignores ctx.
//
//	{Prod(p, i)} p.Push(ctx, x) {err. err = nil ? Prod(p, i+1) ∧ item i is x : Prod(p, i)}
func (p *Producer[T]) Push(ctx context.Context, item T) error {
	r, ok := p.ring, false
	if mem.Checked {
		defer mem.Begin(r, specName, "Push", mem.Var(&item)).End(mem.Var(&ok))
	}
	for !r.push(item) {
		if err := r.awaitRoom(ctx); err != nil {
			return err
		}
	}
	ok = true
	return nil
}

// Pop removes and returns the oldest item, and blocks while the ring is empty. It
// returns [ErrClosed] if the ring is closed and drained, or ctx.Err() if ctx is
// done while it waits. A call that need not wait ignores ctx.
//
//	{Cons(c, j)} c.Pop(ctx) {x, err. err = nil ? Cons(c, j+1) ∧ item j is x : Cons(c, j)}
func (c *Consumer[T]) Pop(ctx context.Context) (item T, err error) {
	r, ok := c.ring, false
	if mem.Checked {
		defer mem.Begin(r, specName, "Pop").End(mem.Var(&item), mem.Var(&ok))
	}
	for {
		if item, ok = r.pop(); ok {
			return item, nil
		}
		if err := r.awaitItems(ctx); err != nil {
			return item, err
		}
	}
}

// All pops items until the ring is closed and drained, or ctx is done. Unlike Pop
// it heeds ctx before every item. Leaving the loop early loses nothing.
func (c *Consumer[T]) All(ctx context.Context) iter.Seq[T] {
	return func(yield func(T) bool) {
		for ctx.Err() == nil {
			if item, err := c.Pop(ctx); err != nil || !yield(item) {
				return
			}
		}
	}
}

// awaitRoom follows a failed push, and returns nil once there is room.
func (r *spsc[T]) awaitRoom(ctx context.Context) error {
	tail, closed := r.tail.Load(mem.Relaxed), r.isClosed()
	if !closed {
		if err := r.producer.Await(ctx, func() bool {
			closed = r.isClosed()
			return closed || r.lookForRoom(tail) > 0
		}); err != nil {
			return err
		}
	}
	if closed {
		return ErrClosed
	}
	return nil
}

// awaitItems follows a failed pop, and returns nil once there is an item.
func (r *spsc[T]) awaitItems(ctx context.Context) error {
	head, items := r.head.Load(mem.Relaxed), uint64(0)
	err := r.consumer.Await(ctx, func() bool {
		// The item's cache line then travels beside that of tail, and not after it.
		arch.Prefetch(unsafe.Pointer(r.slot(head)))
		closed := r.isClosed()
		items = r.lookForItems(head, closed)
		return closed || items > 0
	})
	if err == nil && items == 0 {
		return ErrClosed
	}
	return err
}

// awaitRoom is an operation of its own, for callers that are made of Try calls.
func (p *Producer[T]) awaitRoom(ctx context.Context) error {
	if mem.Checked {
		defer mem.Begin(p.ring, specName, "awaitRoom").End()
	}
	return p.ring.awaitRoom(ctx)
}

// awaitItems is an operation of its own, for callers that are made of Try calls.
func (c *Consumer[T]) awaitItems(ctx context.Context) error {
	if mem.Checked {
		defer mem.Begin(c.ring, specName, "awaitItems").End()
	}
	return c.ring.awaitItems(ctx)
}
