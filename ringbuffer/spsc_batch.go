package ringbuffer

import (
	"github.com/fenced-go/fenced/internal/wake"
	"github.com/fenced-go/fenced/mem"
)

// TryPushBatch appends as many of items as fit, from the first, and returns how
// many: none if the ring is closed. The consumer sees them all at once. Otherwise
// it is like TryPush.
//
//	{Prod(p, i)} p.TryPushBatch(s) {n. Prod(p, i+n) ∧ ∀k < n. item i+k is s[k]}
func (p *Producer[T]) TryPushBatch(items []T) (n int) {
	r := p.ring
	if mem.Checked {
		defer mem.Begin(r, specName, "TryPushBatch", leading(new(len(items)), items)...).End(mem.Var(&n))
	}
	tail := r.tail.Load(mem.Relaxed)
	if n = r.room(tail, len(items)); n == 0 {
		return 0
	}
	first := r.run(tail, n)
	fillSlots(first, items)
	fillSlots(r.slots[:n-len(first)], items[len(first):])
	if !r.publish(tail + uint64(n)) {
		return 0
	}
	return n
}

// TryPopBatch moves the oldest items into dst, as many as there are and as fit,
// and returns how many. Otherwise it is like TryPop.
//
//	{Cons(c, j)} c.TryPopBatch(s) {n. Cons(c, j+n) ∧ ∀k < n. item j+k is s[k]}
func (c *Consumer[T]) TryPopBatch(dst []T) (n int) {
	r := c.ring
	if mem.Checked {
		defer mem.Begin(r, specName, "TryPopBatch", mem.Var(new(len(dst)))).End(leading(&n, dst)...)
	}
	head := r.head.Load(mem.Relaxed)
	if n = r.items(head, len(dst)); n == 0 {
		return 0
	}
	first := r.run(head, n)
	r.drain(dst, first)
	r.drain(dst[len(first):], r.slots[:n-len(first)])
	r.free(head + uint64(n))
	return n
}

// room returns how many of the wanted slots the producer may fill.
func (r *spsc[T]) room(tail uint64, wanted int) int {
	if r.isClosed() {
		return 0
	}
	room := r.capacity - (tail - r.seenHead.Get())
	if room < uint64(wanted) {
		room = r.lookForRoom(tail)
	}
	return min(int(room), wanted)
}

// items returns how many of the wanted items the consumer may take.
func (r *spsc[T]) items(head uint64, wanted int) int {
	items := r.seenTail.Get() - head
	if items < uint64(wanted) {
		// Only a ring that may be empty needs the verdict.
		items = r.lookForItems(head, items == 0 && r.isClosed())
	}
	return min(int(items), wanted)
}

// publish is the end of push, for any number of items.
func (r *spsc[T]) publish(tail uint64) bool {
	// Release: hands the filled slots to the consumer.
	r.tail.Store(tail, mem.Release)
	wake.LightFence()
	if r.consumer.Asleep() {
		r.consumer.Wake()
	}
	return !r.isClosed() || r.keep(tail)
}

// free is the end of pop, for any number of items.
func (r *spsc[T]) free(head uint64) {
	// Release: hands the emptied slots back to the producer.
	r.head.Store(head, mem.Release)
	wake.LightFence()
	if r.producer.Asleep() {
		r.producer.Wake()
	}
}

// shownItems bounds a line of a trace. The spec takes a batch's other items from
// the slots.
const shownItems = 64

// leading returns a count and the first items of a batch, for the checker.
func leading[T any](count *int, items []T) []mem.Operand {
	operands := []mem.Operand{mem.Var(count)}
	for i := range min(len(items), shownItems) {
		operands = append(operands, mem.Var(&items[i]))
	}
	return operands
}
