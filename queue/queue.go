// Package queue provides an unbounded, lock-free, first-in, first-out queue.
//
// The algorithm is Michael and Scott's, from He, Vafeiadis, Qin and Ferreira,
// "Reasoning about Fences and Relaxed Atomics", section 10.3. Two of the orders
// there are too weak, and are stronger here; docs/queue.md has the executions. The
// garbage collector stands in for counted pointers: no node is reused while a
// goroutine can reach it.
package queue

import (
	"golang.org/x/sys/cpu"

	"github.com/fenced-go/fenced/internal/arch"
	"github.com/fenced-go/fenced/mem"
)

const specName = "queue"

// gap is two cache lines, because processors prefetch lines in pairs.
type gap [2]cpu.CacheLinePad

// Queue is a queue that any number of goroutines may push to and pop from at once.
// Make one with [New].
//
// The push of an item synchronizes before its pop. If one push happens before
// another, its item is ahead of the other's.
type Queue[T any] struct {
	_    gap
	head mem.Pointer[node[T]] `fenced:"head"` // the dummy, whose successor has the oldest item
	_    gap
	tail mem.Pointer[node[T]] `fenced:"tail"` // the last node, or the one before it
	_    gap
}

type node[T any] struct {
	next mem.Pointer[node[T]]
	item mem.Cell[T]
}

// New returns an empty queue.
//
//	{emp} New() {q. Queue(q)}
func New[T any]() *Queue[T] {
	q, dummy := new(Queue[T]), new(node[T])
	if mem.Checked {
		defer mem.Begin(q, specName, "New").End()
	}
	q.head.Store(dummy, mem.Relaxed)
	q.tail.Store(dummy, mem.Relaxed)
	return q
}

// Push appends item. It allocates one node, and is otherwise lock-free.
//
//	{Queue(q) ∗ P(x)} q.Push(x) {Queue(q)}
func (q *Queue[T]) Push(item T) {
	n := new(node[T])
	if mem.Checked {
		defer mem.Begin(q, specName, "Push", mem.Var(&item), mem.Var(&n)).End()
	}
	n.item.Set(item)
	for {
		// Acquire: receives the links that lead to last, so that a pop which comes
		// after this push finds its way to n.
		last := made(q.tail.Load(mem.Acquire))
		// Release: hands over the item, and the links that lead to it.
		if last.next.CompareAndSwap(nil, n, mem.Release, mem.Relaxed) {
			q.advanceTail(last, n)
			return
		}
		// Another push has linked its node, and may have stalled since.
		// Acquire: receives that node's allocation, to pass it on.
		// Stays: the explorer does not see that allocating a node writes nil to next.
		q.advanceTail(last, last.next.Load(mem.Acquire))
		giveWay()
	}
}

// advanceTail fails only if another goroutine has done it.
func (q *Queue[T]) advanceTail(from, to *node[T]) {
	// Release: hands over the new tail, and the links that lead to it.
	q.tail.CompareAndSwap(from, to, mem.Release, mem.Relaxed)
}

// TryPop removes and returns the oldest item. It reports false only if other pops
// have taken every item whose push happens before the call. The queue keeps no
// reference to a popped item. It is lock-free.
//
//	{Queue(q)} q.TryPop() {x, ok. Queue(q) ∗ (ok ? P(x) : emp)}
func (q *Queue[T]) TryPop() (item T, ok bool) {
	if mem.Checked {
		defer mem.Begin(q, specName, "TryPop").End(mem.Var(&item), mem.Var(&ok))
	}
	for {
		// Acquire: receives the dummy's allocation.
		// Stays: the explorer does not see that allocating a node writes nil to next.
		dummy := made(q.head.Load(mem.Acquire))
		// Acquire: receives the item.
		first := dummy.next.Load(mem.Acquire)
		if first == nil {
			return item, false
		}
		// Release: hands over the new dummy's allocation.
		// Stays: the explorer does not see that allocating a node writes nil to next.
		if q.head.CompareAndSwap(dummy, first, mem.Release, mem.Relaxed) {
			// Only the winner reads the item, so it can also clear it.
			return first.item.Take(), true
		}
		giveWay()
	}
}

// giveWay follows a lost race. The winner then makes a few calls with the cache
// lines to itself, which is faster for both than to take turns.
func giveWay() {
	const pauses = 128
	if !mem.Checked {
		arch.Pause(pauses)
	}
}

func made[T any](end *node[T]) *node[T] {
	if end == nil {
		panic("queue: a Queue must come from New")
	}
	return end
}
