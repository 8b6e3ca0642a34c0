// Package arc shares a value among owners, and releases it when the last one
// lets go. It is for what the garbage collector does not manage: pooled
// buffers, open files, mapped memory.
//
// The algorithm, orders and spec are those of Doko and Vafeiadis, "Tackling
// Real-Life Relaxed Concurrency with FSL++", which verifies Rust's Arc.
package arc

import "github.com/fenced-go/fenced/mem"

const specName = "arc"

// maxOwners leaves room above it for every goroutine to overshoot at once, so
// the count never wraps.
const maxOwners = 1 << 62

const (
	droppedHandle = "arc: use of a dropped or zero Arc"
	releasedValue = "arc: use of a copy of a dropped Arc; its value has been released"
	tooManyOwners = "arc: Clone would overflow the count of owners"
)

// Arc is a handle: one owner's share of a value. Every handle from [New] or
// [Arc.Clone] must be dropped exactly once.
//
// Assigning or sending an Arc moves the handle; only Clone makes another. Any
// number of goroutines may call Get and Clone on one handle at once, but Drop
// must come after them all.
//
// Every Drop synchronizes before the call of the release function.
type Arc[T any] struct {
	_      [0]func() // == would compare neither owners nor values
	handle handle[T]
	shared *shared[T]
}

type shared[T any] struct {
	count   mem.Int64 `fenced:"count"`
	release func(T)
	data    mem.Cell[T] `fenced:"data"`
}

// New returns the first handle to value. The last Drop calls release, unless it
// is nil, with the value.
//
//	{emp} New(v, release) {a. ARC(a, v)}
func New[T any](value T, release func(T)) Arc[T] {
	s := &shared[T]{release: release}
	a := Arc[T]{handle: newHandle(s), shared: s}
	if mem.Checked {
		defer mem.Begin(s, specName, "New", mem.Var(&value)).End(a.handle.operand())
	}
	s.data.Set(value)
	s.count.Store(1, mem.Relaxed)
	return a
}

// Get returns the value, which stays unreleased until a is dropped. It panics
// if a has been dropped.
//
//	{ARC(a, v)} a.Get() {y. y = v ∧ ARC(a, v)}
func (a Arc[T]) Get() (value T) {
	if mem.Checked {
		defer mem.Begin(a.handle.target(), specName, "Get", a.handle.operand()).End(mem.Var(&value))
	}
	if a.shared == nil {
		panic(droppedHandle)
	}
	if a.shared.count.Load(mem.Relaxed) <= 0 {
		panic(releasedValue)
	}
	return a.shared.data.Get()
}

// Clone returns another handle to the same value. It panics if a has been
// dropped, or if there are 2⁶² handles already.
//
//	{ARC(a, v)} a.Clone() {b. ARC(a, v) ∗ ARC(b, v)}
func (a Arc[T]) Clone() Arc[T] {
	if mem.Checked {
		original := a.handle
		a.handle = newHandle(original.target())
		defer mem.Begin(original.target(), specName, "Clone", original.operand()).End(a.handle.operand())
	}
	if a.shared == nil {
		panic(droppedHandle)
	}
	// Relaxed: the clone's access comes from a, so nothing is received. One
	// unsigned comparison catches both a released value and an overflow.
	if owners := a.shared.count.Add(1, mem.Relaxed); uint64(owners-2) > maxOwners-2 {
		a.shared.count.Add(-1, mem.Relaxed)
		if owners < 2 {
			panic(releasedValue)
		}
		panic(tooManyOwners)
	}
	return a
}

// Drop gives up the handle and empties *a, so that any further use of it
// panics. The last owner releases the value and gets true. If the release
// function panics, the value still counts as released.
//
// Drop cannot empty copies of *a. Using one panics once the value is released,
// unless it races with another such use; otherwise only the checker notices.
//
//	{ARC(a, v)} a.Drop() {last. last ? Uninit(a.data) : emp}
func (a *Arc[T]) Drop() (last bool) {
	if mem.Checked {
		defer mem.Begin(a.handle.target(), specName, "Drop", a.handle.operand()).End(mem.Var(&last))
	}
	s := a.shared
	if s == nil {
		panic(droppedHandle)
	}
	a.shared = nil
	// Release: hands this owner's share of the data to whoever drops last.
	owners := s.count.Add(-1, mem.Release)
	if owners > 0 {
		return false
	}
	s.destroy(owners)
	return true
}

func (s *shared[T]) destroy(owners int64) {
	if owners < 0 {
		panic(releasedValue)
	}
	// Acquire: receives the shares of all the other owners.
	mem.Fence(mem.Acquire)
	value := s.data.Take()
	if release := s.release; release != nil {
		// Racing Clones of stale copies can revive the count and get here again.
		s.release = nil
		release(value)
	}
}
