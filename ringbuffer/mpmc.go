package ringbuffer

import (
	"fmt"

	"github.com/fenced-go/fenced/mem"
)

const mpmcSpec = "mpmc"

// MPMC is a ring that any number of goroutines may push to and pop from at once,
// with any mix of its methods. Make one with [NewMPMC].
//
// The push of an item synchronizes before its pop, and the pop of item i before
// the push of item i + capacity completes.
//
// A call claims a slot, and then fills or empties it. One that needs a slot which
// another has claimed and not finished waits for it, since to report a full or
// empty ring would be wrong. So pushes and pops are not lock-free, though none
// waits while it holds a claim.
//
// The algorithm is Dmitry Vyukov's bounded queue, with the laps and the exact
// answers of crossbeam's ArrayQueue.
type MPMC[T any] struct {
	_     gap
	tail  mem.Uint64 `fenced:"tail"` // the position of the next push
	_     gap
	head  mem.Uint64 `fenced:"head"` // the position of the next pop
	_     gap
	slots []mpmcSlot[T] `fenced:"slots"`
	mpmcLayout
	_        gap
	sleepers [2]mpmcSleepers // by side
	_        gap
}

// A package that instantiates MPMC can inline the methods of mem only if it imports
// mem, or if this package has inlined them itself. This makes it do so.
var _ *MPMC[struct{}]

type mpmcSlot[T any] struct {
	// stamp is the lap that the slot is in, plus the side whose turn it is.
	stamp mem.Uint64  `fenced:"stamp"`
	item  mem.Cell[T] `fenced:"item"`
}

// mpmcSide is the producers or the consumers.
type mpmcSide = uint64

const (
	mpmcPush mpmcSide = iota
	mpmcPop
)

// mpmcOutcome is how an attempt ended.
type mpmcOutcome uint8

const (
	mpmcMoved   mpmcOutcome = iota
	mpmcBlocked             // full for a push, and empty for a pop
	mpmcClosed
)

// NewMPMC returns a ring that holds exactly capacity items, in as many slots. It
// panics unless capacity is from 1 to 2³⁰.
//
//	{emp} NewMPMC(n) {q. Ring(q)}
func NewMPMC[T any](capacity int) *MPMC[T] {
	if capacity < 1 || capacity > maxCapacity {
		panic(fmt.Sprintf("ringbuffer: capacity %d is not from 1 to %d", capacity, maxCapacity))
	}
	q := &MPMC[T]{slots: make([]mpmcSlot[T], capacity), mpmcLayout: newMPMCLayout(capacity)}
	if mem.Checked {
		defer mem.Begin(q, mpmcSpec, "NewMPMC", mem.Var(&capacity)).End()
	}
	return q
}

// TryPush appends item and reports true. It reports false only if the ring was
// full or closed at some moment during the call. It may wait for a pop that has
// claimed the slot.
//
//	{Ring(q)} q.TryPush(x) {ok. ok ? ∃i. the call claimed i ∧ item i is x : full ∨ closed}
func (q *MPMC[T]) TryPush(item T) (ok bool) {
	if mem.Checked {
		defer mem.Begin(q, mpmcSpec, "TryPush", mem.Var(&item)).End(mem.Var(&ok))
	}
	return q.push(item) == mpmcMoved
}

// TryPop removes and returns the oldest item. It reports false only if the ring
// was empty at some moment during the call. It may wait for a push that has
// claimed the slot. The ring keeps no reference to a popped item.
//
//	{Ring(q)} q.TryPop() {x, ok. ok ? ∃j. the call claimed j ∧ item j is x : empty}
func (q *MPMC[T]) TryPop() (item T, ok bool) {
	if mem.Checked {
		defer mem.Begin(q, mpmcSpec, "TryPop").End(mem.Var(&item), mem.Var(&ok))
	}
	item, outcome := q.pop()
	return item, outcome == mpmcMoved
}

// TryPushBatch appends the first n items, with no other push between them, and
// returns n. That is less than len(items) only if the ring had room for no more, or
// was closed, at some moment during the call. It waits as [MPMC.TryPush] does.
//
//	{Ring(q)} q.TryPushBatch(s) {n. ∃i. the call claimed i…i+n−1 ∧ those items are s[:n]}
func (q *MPMC[T]) TryPushBatch(items []T) (n int) {
	if mem.Checked {
		defer mem.Begin(q, mpmcSpec, "TryPushBatch", mem.Var(new(len(items)))).End(mem.Var(&n))
	}
	at, n, _ := q.claim(mpmcPush, len(items))
	q.fill(at, items[:n])
	return n
}

// TryPopBatch moves the n oldest items to the start of dst, and returns n. That is
// less than len(dst) only if the ring held no more at some moment during the call.
// It waits as [MPMC.TryPop] does.
//
//	{Ring(q)} q.TryPopBatch(dst) {n. ∃j. the call claimed j…j+n−1 ∧ those items are dst[:n]}
func (q *MPMC[T]) TryPopBatch(dst []T) (n int) {
	if mem.Checked {
		defer mem.Begin(q, mpmcSpec, "TryPopBatch", mem.Var(new(len(dst)))).End(mem.Var(&n))
	}
	at, n, _ := q.claim(mpmcPop, len(dst))
	q.drain(at, dst[:n])
	return n
}

// Len returns the number of items, counting each from the claim of its push to
// that of its pop. While other calls run it is an estimate, but always from 0 to
// the capacity. It is wait-free, and synchronizes with nothing.
//
//	{Ring(q)} q.Len() {n. 0 ≤ n ≤ capacity}
func (q *MPMC[T]) Len() (n int) {
	if mem.Checked {
		defer mem.Begin(q, mpmcSpec, "Len").End(mem.Var(&n))
	}
	head := q.head.Load(mem.Relaxed)
	return q.distance(head, q.tail.Load(mem.Relaxed))
}

// Cap returns the capacity that the ring was made with.
func (q *MPMC[T]) Cap() int { return len(q.slots) }

// push repeats claim and fill for the common case, with no call that could be
// avoided. The last slot, where the lap ends, is left to them.
func (q *MPMC[T]) push(item T) mpmcOutcome {
	at := q.tail.Load(mem.Relaxed)
	if i := at & q.indexMask; i+1 < uint64(len(q.slots)) {
		slot, lap := &q.slots[i], at-i
		// Acquire: receives the emptied slot. No stamp matches a closed tail.
		if slot.stamp.Load(mem.Acquire) == lap &&
			// SeqCst: puts the claim in one order with survey's loads, and before wake's.
			q.tail.CompareAndSwap(at, at+1, mem.SeqCst, mem.Relaxed) {
			slot.item.Set(item)
			// Release: hands the filled slot to a consumer.
			slot.stamp.Store(lap+mpmcPop, mem.Release)
			q.sleepers[mpmcPop].wake()
			return mpmcMoved
		}
	}
	return q.pushSlowly(item, at)
}

func (q *MPMC[T]) pushSlowly(item T, tried uint64) mpmcOutcome {
	q.standBack(mpmcPush, tried)
	at, n, outcome := q.claim(mpmcPush, 1)
	q.fill(at, []T{item}[:n])
	return outcome
}

// pop mirrors push.
func (q *MPMC[T]) pop() (T, mpmcOutcome) {
	at := q.head.Load(mem.Relaxed)
	if i := at & q.indexMask; i+1 < uint64(len(q.slots)) {
		slot, lap := &q.slots[i], at-i
		// Acquire: receives the filled slot.
		if slot.stamp.Load(mem.Acquire) == lap+mpmcPop &&
			// SeqCst: puts the claim in one order with survey's loads, and before wake's.
			q.head.CompareAndSwap(at, at+1, mem.SeqCst, mem.Relaxed) {
			item := slot.item.Take()
			// Release: hands the emptied slot to a producer of the next lap.
			slot.stamp.Store(lap+q.lap, mem.Release)
			q.sleepers[mpmcPush].wake()
			return item, mpmcMoved
		}
	}
	return q.popSlowly(at)
}

func (q *MPMC[T]) popSlowly(tried uint64) (T, mpmcOutcome) {
	q.standBack(mpmcPop, tried)
	var item [1]T
	at, n, outcome := q.claim(mpmcPop, 1)
	q.drain(at, item[:n])
	return item[0], outcome
}

// fill completes the pushes that have been claimed from a position on.
func (q *MPMC[T]) fill(at uint64, items []T) {
	for i := range items {
		slot := &q.slots[at&q.indexMask]
		slot.item.Set(items[i])
		// Release: hands the filled slot to a consumer.
		slot.stamp.Store(at&^q.indexMask+mpmcPop, mem.Release)
		at = q.next(at)
	}
	if len(items) > 0 {
		q.sleepers[mpmcPop].wake()
	}
}

// drain completes the pops that have been claimed from a position on.
func (q *MPMC[T]) drain(at uint64, dst []T) {
	for i := range dst {
		slot := &q.slots[at&q.indexMask]
		dst[i] = slot.item.Take()
		// Release: hands the emptied slot to a producer of the next lap.
		slot.stamp.Store(at&^q.indexMask+q.lap, mem.Release)
		at = q.next(at)
	}
	if len(dst) > 0 {
		q.sleepers[mpmcPush].wake()
	}
}
