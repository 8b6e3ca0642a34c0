// Package ringbuffer provides a bounded first-in, first-out queue.
//
// The algorithm is Lamport's circular buffer, with the spec of He, Vafeiadis,
// Qin and Ferreira, "Reasoning about Fences and Relaxed Atomics", section 10.1.
// Their relaxed load and acquire fence are one acquire load here, and each side
// repeats it only when the index that it last saw has run out.
package ringbuffer

import (
	"fmt"
	"math/bits"

	"golang.org/x/sys/cpu"

	"github.com/fenced-go/fenced/mem"
)

const specName = "spsc"

// maxCapacity is the largest power of two that an int holds on every platform.
const maxCapacity = 1 << 30

// gap is two cache lines, because processors prefetch lines in pairs.
type gap [2]cpu.CacheLinePad

// spsc counts items from the start, modulo 2⁶⁴. The number of slots is a power
// of two, so an item's slot stays right when the counts wrap.
type spsc[T any] struct {
	_        gap
	tail     mem.Uint64 `fenced:"tail"` // items pushed
	_        gap
	head     mem.Uint64 `fenced:"head"` // items popped
	_        gap
	seenHead mem.Cell[uint64] `fenced:"seenHead"` // the producer's last look at head
	_        gap
	seenTail mem.Cell[uint64] `fenced:"seenTail"` // the consumer's last look at tail
	_        gap
	slots    []mem.Cell[T] `fenced:"slots"`
	capacity uint64
	_        gap
}

// Producer is the pushing end of a single-producer, single-consumer ring. One
// goroutine at a time may use it.
//
// The push of an item synchronizes before its pop.
type Producer[T any] struct{ ring *spsc[T] }

// Consumer is the popping end of a single-producer, single-consumer ring. One
// goroutine at a time may use it.
//
// The pop of item i synchronizes before the push of item i + capacity.
type Consumer[T any] struct{ ring *spsc[T] }

// NewSPSC returns the two ends of a ring that holds exactly capacity items. Its
// storage is rounded up to a power of two. It panics unless capacity is from 1
// to 2³⁰.
//
//	{emp} NewSPSC(n) {p, c. Prod(p, 0) ∗ Cons(c, 0)}
func NewSPSC[T any](capacity int) (*Producer[T], *Consumer[T]) {
	if capacity < 1 || capacity > maxCapacity {
		panic(fmt.Sprintf("ringbuffer: capacity %d is not from 1 to %d", capacity, maxCapacity))
	}
	r := &spsc[T]{
		slots:    make([]mem.Cell[T], 1<<bits.Len(uint(capacity-1))),
		capacity: uint64(capacity),
	}
	if mem.Checked {
		defer mem.Begin(r, specName, "NewSPSC", mem.Var(&capacity)).End()
	}
	r.seenHead.Set(0)
	r.seenTail.Set(0)
	return &Producer[T]{r}, &Consumer[T]{r}
}

// TryPush appends item and reports true, or reports false if the ring is full.
// It is wait-free.
//
//	{Prod(p, i)} p.TryPush(x) {ok. ok ? Prod(p, i+1) ∧ item i is x : Prod(p, i)}
func (p *Producer[T]) TryPush(item T) (ok bool) {
	r := p.ring
	if mem.Checked {
		defer mem.Begin(r, specName, "TryPush", mem.Var(&item)).End(mem.Var(&ok))
	}
	tail := r.tail.Load(mem.Relaxed)
	if tail-r.seenHead.Get() == r.capacity {
		// Acquire: receives the slots that the consumer has emptied.
		head := r.head.Load(mem.Acquire)
		if tail-head == r.capacity {
			return false
		}
		r.seenHead.Set(head)
	}
	r.slot(tail).Set(item)
	// Release: hands the filled slot to the consumer.
	r.tail.Store(tail+1, mem.Release)
	return true
}

// TryPop removes and returns the oldest item, or reports false if the ring is
// empty. The ring keeps no reference to a popped item. It is wait-free.
//
//	{Cons(c, j)} c.TryPop() {x, ok. ok ? Cons(c, j+1) ∧ item j is x : Cons(c, j)}
func (c *Consumer[T]) TryPop() (item T, ok bool) {
	r := c.ring
	if mem.Checked {
		defer mem.Begin(r, specName, "TryPop").End(mem.Var(&item), mem.Var(&ok))
	}
	head := r.head.Load(mem.Relaxed)
	if head == r.seenTail.Get() {
		// Acquire: receives the slots that the producer has filled.
		tail := r.tail.Load(mem.Acquire)
		if head == tail {
			return item, false
		}
		r.seenTail.Set(tail)
	}
	item = r.slot(head).Take()
	// Release: hands the emptied slot back to the producer.
	r.head.Store(head+1, mem.Release)
	return item, true
}

func (r *spsc[T]) slot(count uint64) *mem.Cell[T] {
	return &r.slots[count&uint64(len(r.slots)-1)]
}
