//go:build fenced

package faa

import "github.com/fenced-go/fenced/mem"

// Reserve gives a new Counter n stripes, as an Add of 0 would with that GOMAXPROCS.
func Reserve(c *Counter, n int) {
	defer mem.Begin(c, counterSpec, "Add", mem.Var(new(0))).End()
	c.grow(nil, n-1)
}

// NewPortableCounter returns a Counter that adds as it does under the tag purego.
func NewPortableCounter() *Counter {
	c := new(Counter)
	c.processors.ModelPortable()
	return c
}
