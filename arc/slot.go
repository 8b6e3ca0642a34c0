package arc

import "github.com/fenced-go/fenced/mem"

const slotSpecName = "arc-slot"

// Slot owns at most one value, which any number of goroutines may load and
// replace at once: a configuration, a routing table, a snapshot. No method waits
// for another goroutine, and none allocates, apart from what a last [Arc.Drop] does.
//
// The zero Slot is empty. Empty it again with [Slot.Take] when it is no longer
// needed, or its value is never released. It must not be copied after first use.
//
// The call that puts a value in synchronizes before each call that returns it.
type Slot[T any] struct {
	// The slot counts as an owner of this block, and as a weak reference, through
	// which readers upgrade.
	current mem.Pointer[shared[T]] `fenced:"held"`
}

// Load returns a new handle to the slot's value, or false if it is empty. It is
// lock-free: it tries again only if another call has made progress.
//
// A Load that a writer overtakes may for a moment own a value that it does not
// return: the one that was replaced, or another that has weak references or is in
// a slot. Like any owner it can then be the last, and run the release function.
//
//	{SLOT(s)} s.Load() {a, ok. SLOT(s) ∗ (ok ? ARC(a, v) : emp)}
func (s *Slot[T]) Load() (_ Arc[T], ok bool) {
	var block *shared[T]
	if mem.Checked {
		defer mem.Begin(s, slotSpecName, "Load").End(mem.Var(&block))
	}
	for {
		// Acquire: receives the block, whose count is about to be read.
		//
		// Stays: without it that read races with the block's allocation, which the
		// model takes to come before everything.
		if block = s.current.Load(mem.Acquire); block == nil {
			return Arc[T]{}, false
		}
		a, count, owned := block.visit()
		if !owned {
			s.expectGone(block, count)
			continue
		}
		// Since the first load the block may have left, and got a new value from
		// TryUpdate or a Pool. Acquire: if it has also come back, receives that Store.
		if s.current.Load(mem.Acquire) == block {
			return a, true
		}
		a.Drop()
	}
}

// expectGone panics if the slot still holds a block whose count shows it dead for
// good, since Load would try again for ever.
func (s *Slot[T]) expectGone(block *shared[T], count int64) {
	if weaks(count) <= 0 {
		return
	}
	// Acquire: receives the withdrawal, which a correct program has made by now.
	mem.Fence(mem.Acquire)
	if s.current.Load(mem.Relaxed) == block {
		panic("arc: the value in a Slot has been released; a handle was dropped after it had moved to the Slot")
	}
}

// Store puts a's value in the slot, and drops the one that was there. The
// handle moves to the slot: pass a Clone to keep one. Store is wait-free.
//
//	{SLOT(s) ∗ ARC(a, v)} s.Store(a) {SLOT(s)}
func (s *Slot[T]) Store(a Arc[T]) {
	if old, ok := s.Swap(a); ok {
		old.Drop()
	}
}

// Swap is Store, but returns the slot's old handle, or false if it was empty.
//
//	{SLOT(s) ∗ ARC(a, v)} s.Swap(a) {old, ok. SLOT(s) ∗ (ok ? ARC(old, u) : emp)}
func (s *Slot[T]) Swap(a Arc[T]) (old Arc[T], ok bool) { return s.withdraw(s.exchange(s.deposit(a))) }

// Take empties the slot and returns its handle, or false if it was empty. It is
// wait-free.
//
//	{SLOT(s)} s.Take() {old, ok. SLOT(s) ∗ (ok ? ARC(old, u) : emp)}
func (s *Slot[T]) Take() (old Arc[T], ok bool) { return s.withdraw(s.exchange(nil)) }

func (s *Slot[T]) exchange(next *shared[T]) (old *shared[T]) {
	if mem.Checked {
		defer mem.Begin(s, slotSpecName, "Swap", mem.Var(&next)).End(mem.Var(&old))
	}
	// AcqRel: hands over the new block, and receives the old one.
	return s.current.Swap(next, mem.AcqRel)
}

// CompareAndSwap stores next if the slot's value is the [Arc.Same] as old's, and
// reports whether it was. A zero old stands for an empty slot. The caller keeps
// old, and gives up next either way: on failure it is dropped. It is wait-free.
//
//	{SLOT(s) ∗ ARC(old, u) ∗ ARC(next, v)} s.CompareAndSwap(old, next) {SLOT(s) ∗ ARC(old, u)}
func (s *Slot[T]) CompareAndSwap(old, next Arc[T]) (swapped bool) {
	var expected *shared[T]
	if old.shared != nil {
		expected = old.identity()
	}
	spare := s.deposit(next)
	if swapped = s.exchangeIf(expected, spare); swapped {
		spare = expected
	}
	if a, ok := s.withdraw(spare); ok {
		a.Drop()
	}
	return swapped
}

func (s *Slot[T]) exchangeIf(old, next *shared[T]) (swapped bool) {
	if mem.Checked {
		defer mem.Begin(s, slotSpecName, "CompareAndSwap", mem.Var(&old), mem.Var(&next)).End(mem.Var(&swapped))
	}
	// AcqRel: hands over the new block, and receives the old one.
	//
	// Stays: without the acquire, withdraw could reach the count before the deposit
	// of old does. That takes load buffering, which RC11 forbids but ARM does not.
	return s.current.CompareAndSwap(old, next, mem.AcqRel, mem.Relaxed)
}

// deposit turns a handle into the slot's pair of references.
func (s *Slot[T]) deposit(a Arc[T]) *shared[T] {
	if mem.Checked {
		defer mem.Begin(a.handle.target(), specName, "Slot.Store", a.handle.operand(), mem.Var(&s)).End()
	}
	a.block().admit()
	return a.shared
}

// withdraw turns the slot's pair of references back into a handle. A nil block is
// that of an empty slot.
func (s *Slot[T]) withdraw(block *shared[T]) (_ Arc[T], ok bool) {
	if block == nil {
		return Arc[T]{}, false
	}
	a := block.newArc()
	if mem.Checked {
		defer mem.Begin(block, specName, "Slot.Swap", mem.Var(&s)).End(a.handle.operand())
	}
	// Release: shows a late reader that the block has left the slot.
	block.count.Add(-oneWeak, mem.Release)
	// Stays: the slot's pointer has brought the data already, but the spec moves
	// shares only through the count. The fence compiles to nothing.
	mem.Fence(mem.Acquire)
	return a, true
}

// visit is Upgrade for a reader, which has no reference of its own: the collector
// keeps the block in memory, but it may be in any state.
func (s *shared[T]) visit() (a Arc[T], count int64, ok bool) {
	a = s.newArc()
	if mem.Checked {
		defer mem.Begin(s, specName, "Slot.Load").End(a.handle.operand(), mem.Var(&ok))
	}
	count, ok = s.tryOwn()
	return a, count, ok
}
