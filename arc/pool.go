package arc

import "github.com/fenced-go/fenced/mem"

const poolSpecName = "arc-pool"

// Pool keeps values that have lost their last owner, each with the block that
// counted its owners, and hands them out again. Any number of goroutines may use
// it at once. Unlike a sync.Pool, it keeps them across garbage collections, and
// releases those that it has no room for.
//
// A cycle of Get, Clone and Drop allocates nothing, unless a [Weak] outlives the
// last owner: that reference keeps the old block, and never sees the value again.
//
// Every Drop of a value synchronizes before the Get that returns it again.
type Pool[T any] struct {
	// A block is in at most one place, and whoever swaps it out has it. That needs
	// no version numbers, as a linked stack would.
	idle    []mem.Pointer[shared[T]] `fenced:"held"`
	create  func() T
	release func(T)
	cursors cursors
}

// maxCapacity keeps the arithmetic on places within an int32.
const maxCapacity = 1 << 24

// NewPool returns a pool that keeps up to capacity idle values. Get calls create
// when it finds none. A value that finds no room goes to release, unless that is
// nil. NewPool panics if create is nil, or capacity is not from 1 to 2²⁴.
func NewPool[T any](capacity int, create func() T, release func(T)) *Pool[T] {
	if capacity < 1 || capacity > maxCapacity {
		panic("arc: the capacity of a Pool must be from 1 to 2^24")
	}
	if create == nil {
		panic("arc: NewPool needs a create function")
	}
	return &Pool[T]{idle: make([]mem.Pointer[shared[T]], capacity), create: create, release: release, cursors: newCursors(capacity)}
}

// Get returns the only handle to a value: a new one, or an idle one as its last
// owners left it. It is wait-free. It searches the pool once, so it can miss a
// value that is returned meanwhile, and an empty pool takes the longest.
//
//	{POOL(p)} p.Get() {a. POOL(p) ∗ ARC(a, v) ∧ a.data ↦1 v}
func (p *Pool[T]) Get() Arc[T] {
	if p.create == nil {
		panic("arc: use of a Pool that is not from NewPool")
	}
	if s := p.take(); s != nil {
		return s.revive()
	}
	return p.adopt(p.create())
}

// Drain releases the idle values. Those in use still come back later, so to
// release everything call it after the last Drop. It is wait-free.
//
//	{POOL(p)} p.Drain() {POOL(p)}
func (p *Pool[T]) Drain() {
	for range p.idle {
		s := p.take()
		if s == nil {
			return
		}
		s.evict()
	}
}

// adopt is New for a value that belongs to p.
func (p *Pool[T]) adopt(value T) Arc[T] {
	a := New(value, p.release)
	if mem.Checked {
		defer mem.Begin(a.shared, specName, "Pool.adopt", a.handle.operand()).End()
	}
	a.shared.pool = p
	return a
}

func (p *Pool[T]) put(s *shared[T]) {
	if !p.tryPut(s) {
		s.evict()
	}
}

func (p *Pool[T]) tryPut(s *shared[T]) (ok bool) {
	if mem.Checked {
		defer mem.Begin(p, poolSpecName, "put", mem.Var(&s)).End(mem.Var(&ok))
	}
	top := &p.cursors.local().top
	start := int(top.Load(mem.Relaxed))
	for step := range p.idle {
		i := outwards(start, step, len(p.idle))
		// Release: hands the block and its value to take.
		if p.idle[i].Load(mem.Relaxed) == nil && p.idle[i].CompareAndSwap(nil, s, mem.Release, mem.Relaxed) {
			if i != start {
				top.Store(uint32(i), mem.Relaxed)
			}
			return true
		}
	}
	return false
}

func (p *Pool[T]) take() (s *shared[T]) {
	if mem.Checked {
		defer mem.Begin(p, poolSpecName, "take").End(mem.Var(&s))
	}
	c := p.cursors.local()
	if len(p.idle) > nearby {
		if s = p.search(&c.top, nearby); s != nil {
			return s
		}
	}
	return p.search(&c.source, len(p.idle))
}

// search empties the first full place among some around a cursor, and moves the
// cursor there.
func (p *Pool[T]) search(cursor *mem.Uint32, places int) *shared[T] {
	start := int(cursor.Load(mem.Relaxed))
	for step := range places {
		i := outwards(start, step, len(p.idle))
		if p.idle[i].Load(mem.Relaxed) == nil {
			continue
		}
		// Acquire: receives the block and its value from tryPut.
		if s := p.idle[i].Swap(nil, mem.Acquire); s != nil {
			if i != start {
				cursor.Store(uint32(i), mem.Relaxed)
			}
			return s
		}
	}
	return nil
}

// revive starts the next life of an idle block.
func (s *shared[T]) revive() Arc[T] {
	a := s.newArc()
	if mem.Checked {
		defer mem.Begin(s, specName, "Pool.Get").End(a.handle.operand())
	}
	// Relaxed: as in New. A Slot's late reader writes to no count that lacks a weak
	// reference, so a store loses nothing.
	s.count.Store(oneOwner, mem.Relaxed)
	return a
}

// evict releases the value of an idle block.
func (s *shared[T]) evict() {
	if mem.Checked {
		defer mem.Begin(s, specName, "Pool.Drain").End()
	}
	if value, release, _ := s.empty(); release != nil {
		release(value)
	}
}
