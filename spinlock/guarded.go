package spinlock

import (
	"context"
	"fmt"

	"github.com/fenced-go/fenced/mem"
)

const guardedSpec = "guarded"

const (
	spentShare = "spinlock: use of a dropped, taken or zero Guarded"
	staleShare = "spinlock: use of a copy of a Guarded whose last share is gone"
	spentHold  = "spinlock: use of a Hold that does not hold its lock"
)

// Guarded is a share of a lock that owns a T. Any share may lock, and only the
// [Hold] that it then gets leads to the data. Only the full share can take the
// data back. The lock works as a [Mutex] does, and is no fairer.
//
// Assigning or sending a Guarded moves the share; only Split makes another. Any
// number of goroutines may lock and split through one share at once, but Drop or
// Take must come after those calls.
//
// Each Unlock synchronizes before the next call that takes the lock or the data.
type Guarded[T any] struct {
	_     [0]func() // == would compare neither shares nor data
	share token[T]
	box   *box[T]
}

// Hold is the right to use the data of a [Guarded], and the duty to unlock it.
// Assigning or sending a Hold moves it.
type Hold[T any] struct {
	_    [0]func()
	hold token[T]
	box  *box[T]
}

type box[T any] struct {
	state mem.Uint32 `fenced:"state"`
	held  bool       // as in Mutex
	// shares needs no order, because the data only ever moves through state.
	shares    mem.Int64      `fenced:"shares"`
	invariant func(*T) error // nil unless mem.Checked
	data      T
}

// NewGuarded returns the full share of an unlocked lock that owns value.
//
// The invariant, unless it is nil, says what is wrong with a value, and must not
// change it. Builds with the tag fenced call it here and at each Unlock, and panic
// if it returns an error. Other builds never call it.
//
//	{R} NewGuarded(v, R) {g. Share(g, 1, R)}
func NewGuarded[T any](value T, invariant func(*T) error) Guarded[T] {
	b := &box[T]{data: value}
	g := Guarded[T]{share: newToken(b), box: b}
	if mem.Checked {
		b.invariant = invariant
		broken := b.check("NewGuarded")
		defer mem.Begin(b, guardedSpec, "NewGuarded", mem.Var(new(broken == nil))).End(g.share.operand())
		if broken != nil {
			panic(broken)
		}
	}
	b.shares.Store(1, mem.Relaxed)
	return g
}

// Lock waits until it holds the lock.
//
//	{Share(g, π, R)} g.Lock() {h. Share(g, π, R) ∗ hold(h) ∗ R}
func (g Guarded[T]) Lock() Hold[T] {
	hold := newToken(g.box)
	if mem.Checked {
		defer mem.Begin(g.share.target(), guardedSpec, "Lock", g.share.operand()).End(hold.operand())
	}
	b := g.live()
	b.lock()
	return b.enter(hold)
}

// LockContext waits until it holds the lock, or until ctx is done and returns
// ctx.Err(). If ctx is done already, it leaves even a free lock alone.
//
//	{Share(g, π, R)} g.LockContext(ctx) {h, err. Share(g, π, R) ∗ (err = nil ? hold(h) ∗ R : emp)}
func (g Guarded[T]) LockContext(ctx context.Context) (Hold[T], error) {
	hold, ok := newToken(g.box), false
	if mem.Checked {
		defer mem.Begin(g.share.target(), guardedSpec, "LockContext", g.share.operand()).End(hold.operand(), mem.Var(&ok))
	}
	b := g.live()
	err := lockContext(ctx, &b.state)
	if ok = err == nil; !ok {
		return Hold[T]{}, err
	}
	return b.enter(hold), nil
}

// TryLock takes the lock if it is free, and reports whether it did. It is
// wait-free. A failed TryLock synchronizes with nothing.
//
//	{Share(g, π, R)} g.TryLock() {h, ok. Share(g, π, R) ∗ (ok ? hold(h) ∗ R : emp)}
func (g Guarded[T]) TryLock() (h Hold[T], ok bool) {
	hold := newToken(g.box)
	if mem.Checked {
		defer mem.Begin(g.share.target(), guardedSpec, "TryLock", g.share.operand()).End(hold.operand(), mem.Var(&ok))
	}
	b := g.live()
	if !tryLock(&b.state) {
		return Hold[T]{}, false
	}
	return b.enter(hold), true
}

// Split returns a part of g's share. It is wait-free.
//
//	{Share(g, π ⊕ ρ, R)} g.Split() {s. Share(g, π, R) ∗ Share(s, ρ, R)}
func (g Guarded[T]) Split() Guarded[T] {
	part := newToken(g.box)
	if mem.Checked {
		defer mem.Begin(g.share.target(), guardedSpec, "Split", g.share.operand()).End(part.operand())
	}
	b := g.live()
	b.shares.Add(1, mem.Relaxed)
	return Guarded[T]{share: part, box: b}
}

// Drop gives the share back to those that remain, and empties *g. It is wait-free,
// and synchronizes with nothing. A share that is never dropped does no harm but to
// keep Take from succeeding.
//
//	{Share(g, π, R)} g.Drop() {emp}
func (g *Guarded[T]) Drop() {
	if mem.Checked {
		defer mem.Begin(g.share.target(), guardedSpec, "Drop", g.share.operand()).End()
	}
	b := g.live()
	g.box = nil
	b.shares.Add(-1, mem.Relaxed)
}

// Take ends the lock and returns its data, if g is the full share: every other has
// been dropped. It then waits for any Hold to be unlocked, and empties *g.
// Otherwise it returns false at once, and g stays as it was.
//
//	{Share(g, π, R)} g.Take() {v, ok. ok ? π = 1 ∧ R : Share(g, π, R)}
func (g *Guarded[T]) Take() (value T, ok bool) {
	if mem.Checked {
		defer mem.Begin(g.share.target(), guardedSpec, "Take", g.share.operand()).End(mem.Var(&ok))
	}
	b := g.live()
	if !b.shares.CompareAndSwap(1, 0, mem.Relaxed, mem.Relaxed) {
		return value, false
	}
	g.box = nil
	b.lock()
	// The zero value goes in, so that a stale copy of g keeps nothing alive.
	value, b.data = b.data, value
	return value, true
}

// Value returns the data. The pointer must not be used after Unlock.
//
//	{hold(h) ∗ R} h.Value() {hold(h) ∗ R}
func (h Hold[T]) Value() *T {
	if mem.Checked {
		defer mem.Begin(h.hold.target(), guardedSpec, "Value", h.hold.operand()).End()
	}
	if !h.holds() {
		panic(spentHold)
	}
	return &h.box.data
}

// Unlock frees the lock and empties *h, so that any further use of it panics. It
// is wait-free. If it finds the invariant broken, it frees the lock and then panics.
// If the invariant itself panics, h still holds the lock.
//
// Unlock cannot empty copies of *h. Using one panics while the lock is free;
// otherwise only the checker notices.
//
//	{hold(h) ∗ R} h.Unlock() {emp}
func (h *Hold[T]) Unlock() {
	var broken error
	if mem.Checked {
		if h.holds() {
			broken = h.box.check("Unlock")
		}
		defer mem.Begin(h.hold.target(), guardedSpec, "Unlock", h.hold.operand(), mem.Var(new(broken == nil))).End()
	}
	if !h.holds() {
		panic(spentHold)
	}
	b := h.box
	h.box, b.held = nil, false
	// Release: hands R to the next holder.
	b.state.Store(unlocked, mem.Release)
	if broken != nil {
		panic(broken)
	}
}

func (h Hold[T]) holds() bool { return h.box != nil && h.box.held }

// live keeps a stale share from waiting for a lock that Take has kept for ever.
func (g Guarded[T]) live() *box[T] {
	if g.box == nil {
		panic(spentShare)
	}
	if g.box.shares.Load(mem.Relaxed) <= 0 {
		panic(staleShare)
	}
	return g.box
}

func (b *box[T]) lock() {
	// Acquire: receives R from the last Unlock.
	if b.state.Swap(locked, mem.Acquire) != unlocked {
		lockSlow(&b.state)
	}
}

func (b *box[T]) enter(hold token[T]) Hold[T] {
	b.held = true
	return Hold[T]{hold: hold, box: b}
}

func (b *box[T]) check(operation string) error {
	if b.invariant == nil {
		return nil
	}
	if err := b.invariant(&b.data); err != nil {
		return fmt.Errorf("spinlock: the invariant is broken at %s: %w", operation, err)
	}
	return nil
}
