package mem

import (
	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/hook"
)

// Cell is a plain variable that the checker can see. In a normal build it is a
// T and nothing more. Two accesses, one of them a write, race unless one
// happens before the other.
//
// The zero Cell is uninitialized. Reading it gives T's zero value, and the
// checker reports the read.
type Cell[T any] struct {
	at hook.Plain
	_  noCopy
	v  T
}

// Get returns the value.
//
//	{c ↦q v} c.Get() {y. y = v ∧ c ↦q v}
func (c *Cell[T]) Get() T {
	if hook.Enabled {
		defer hook.AccessPlain(&c.at, &c.v, event.Read).Done()
	}
	return c.v
}

// Set stores value.
//
//	{c ↦1 _ ∨ Uninit(c)} c.Set(v) {c ↦1 v}
func (c *Cell[T]) Set(value T) {
	if hook.Enabled {
		defer hook.AccessPlain(&c.at, &c.v, event.Write).Done()
	}
	c.v = value
}

// Take returns the value and leaves the cell uninitialized, so that it keeps
// nothing alive.
//
//	{c ↦1 v} c.Take() {y. y = v ∧ Uninit(c)}
func (c *Cell[T]) Take() T {
	if hook.Enabled {
		defer hook.AccessPlain(&c.at, &c.v, event.Clear).Done()
	}
	var zero T
	value := c.v
	c.v = zero
	return value
}

// noCopy makes go vet report copies of the struct that holds it.
type noCopy struct{}

func (*noCopy) Lock()   {}
func (*noCopy) Unlock() {}
