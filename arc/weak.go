package arc

import "github.com/fenced-go/fenced/mem"

const (
	droppedWeak  = "arc: use of a dropped or zero Weak"
	staleWeak    = "arc: use of a copy of a dropped Weak"
	tooManyWeaks = "arc: another Weak or Slot would overflow the count of weak references"
)

// Weak refers to a value without owning it, as a cache or a child's link to its
// parent does. It moves like an [Arc], and must be dropped exactly once: until
// then no owner is unique.
//
// The zero Weak refers to nothing. Its Upgrade fails, and its other methods panic.
type Weak[T any] struct {
	_      [0]func() // see Arc
	handle handle[T]
	shared *shared[T]
}

func (w Weak[T]) block() *shared[T] {
	if w.shared == nil {
		panic(droppedWeak)
	}
	return w.shared
}

// Downgrade returns a weak reference to the value, and leaves a as it is. It
// panics if there are 2³⁰ already.
//
//	{ARC(a, v)} a.Downgrade() {w. ARC(a, v) ∗ WEAK(w, v)}
func (a Arc[T]) Downgrade() Weak[T] {
	w := Weak[T]{handle: newHandle(a.shared), shared: a.shared}
	if mem.Checked {
		defer mem.Begin(a.handle.target(), specName, "Downgrade", a.handle.operand()).End(w.handle.operand())
	}
	a.block().admit()
	return w
}

// admit adds a weak reference for an owner, which lets tryOwn succeed.
func (s *shared[T]) admit() {
	// Release: hands a share of the data to tryOwn, and shows a Slot's late reader
	// that the block has left the slot since an earlier life.
	if count := s.count.Add(oneWeak, mem.Release); owners(count) <= 0 || weaks(count) > maxCount {
		s.count.Add(-oneWeak, mem.Relaxed)
		if owners(count) <= 0 {
			panic(releasedValue)
		}
		panic(tooManyWeaks)
	}
}

// tryOwn adds an owner if there are both owners and weak references. It returns
// the count that decided.
func (s *shared[T]) tryOwn() (count int64, ok bool) {
	for {
		count = s.count.Load(mem.Relaxed)
		switch {
		case owners(count) <= 0 || weaks(count) <= 0:
			return count, false
		case owners(count) >= maxCount:
			panic(tooManyOwners)
		// Acquire: receives what admit and withdraw hand over.
		case s.count.CompareAndSwap(count, count+oneOwner, mem.Acquire, mem.Relaxed):
			return count, true
		}
	}
}

// Upgrade returns a new owner of the value, or false if the last one has gone.
// It leaves w as it is, and panics if the value has 2³⁰ owners already.
//
// The Downgrade that w comes from synchronizes before an Upgrade that succeeds.
// It is lock-free.
//
//	{WEAK(w, v)} w.Upgrade() {a, ok. WEAK(w, v) ∗ (ok ? ARC(a, v) : emp)}
func (w Weak[T]) Upgrade() (_ Arc[T], ok bool) {
	a := w.shared.newArc()
	if mem.Checked {
		defer mem.Begin(w.handle.target(), specName, "Upgrade", w.handle.operand()).End(a.handle.operand(), mem.Var(&ok))
	}
	if w.shared == nil {
		return Arc[T]{}, false
	}
	count, ok := w.shared.tryOwn()
	if ok {
		return a, true
	}
	if weaks(count) <= 0 {
		panic(staleWeak)
	}
	return Arc[T]{}, false
}

// Clone returns another weak reference to the same value, released or not. It
// panics if there are 2³⁰ already, and is wait-free.
//
//	{WEAK(w, v)} w.Clone() {x. WEAK(w, v) ∗ WEAK(x, v)}
func (w Weak[T]) Clone() Weak[T] {
	if mem.Checked {
		original := w.handle
		w.handle = newHandle(original.target())
		defer mem.Begin(original.target(), specName, "Weak.Clone", original.operand()).End(w.handle.operand())
	}
	// Relaxed: a weak reference has no share of the data.
	if n := weaks(w.block().count.Add(oneWeak, mem.Relaxed)); n < 2 || n > maxCount {
		w.shared.count.Add(-oneWeak, mem.Relaxed)
		if n < 2 {
			panic(staleWeak)
		}
		panic(tooManyWeaks)
	}
	return w
}

// Drop gives up the reference and makes *w zero. It is wait-free.
//
//	{WEAK(w, v)} w.Drop() {emp}
func (w *Weak[T]) Drop() {
	if mem.Checked {
		defer mem.Begin(w.handle.target(), specName, "Weak.Drop", w.handle.operand()).End()
	}
	s := w.block()
	w.shared = nil
	// Relaxed: there is no share to hand over, and the collector frees the block.
	if weaks(s.count.Add(-oneWeak, mem.Relaxed)) < 0 {
		s.count.Add(oneWeak, mem.Relaxed)
		panic(staleWeak)
	}
}

// Counts is [Arc.Counts]. Once strong is 0 it stays 0.
//
//	{WEAK(w, v)} w.Counts() {s, n. WEAK(w, v) ∧ n > 0}
func (w Weak[T]) Counts() (strong, weak int) {
	if mem.Checked {
		defer mem.Begin(w.handle.target(), specName, "Weak.Counts", w.handle.operand()).End(mem.Var(&strong), mem.Var(&weak))
	}
	count := w.block().count.Load(mem.Relaxed)
	if weaks(count) <= 0 {
		panic(staleWeak)
	}
	return int(owners(count)), int(weaks(count))
}

// Same reports whether w and x refer to one value, released or not.
//
//	{WEAK(w, v) ∗ WEAK(x, u)} w.Same(x) {WEAK(w, v) ∗ WEAK(x, u)}
func (w Weak[T]) Same(x Weak[T]) bool { return w.identity() == x.identity() }

func (w Weak[T]) identity() *shared[T] {
	if mem.Checked {
		defer mem.Begin(w.handle.target(), specName, "Weak.Same", w.handle.operand()).End()
	}
	if weaks(w.block().count.Load(mem.Relaxed)) <= 0 {
		panic(staleWeak)
	}
	return w.shared
}
