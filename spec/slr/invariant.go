package slr

import (
	"fmt"
	"maps"
	"slices"
)

// Invariant makes each store of v to l give up φ(v), and returns Acq(l, φ). The
// holder of that receives φ(v) the first time that it reads v with an acquire
// load. A relaxed store, and the initial value, must satisfy φ with no resources.
//
// Several calls for one location split Acq among readers; a store then gives up
// all the parts. A location with no invariant has λv. true, and needs no [Rel].
func (p *Proof) Invariant(l string, phi func(v int64) Assertion) Assertion {
	part := &invariant{l, phi, len(p.invariants) + 1}
	p.invariants = append(p.invariants, part)
	return part
}

func (p *Proof) invariantsOf(location string) []*invariant {
	return slices.DeleteFunc(slices.Clone(p.invariants), func(part *invariant) bool { return part.location != location })
}

// invariant is one part of a location's invariant, and the Acq of that part.
type invariant struct {
	location string
	phi      func(int64) Assertion
	number   int
}

func (i *invariant) String() string { return fmt.Sprintf("Acq(%s, φ%d)", i.location, i.number) }

func (i *invariant) claim(c claim, next continuation) bool {
	received, held := c.left.acquires[i]
	c.left.acquires = maps.Clone(c.left.acquires)
	delete(c.left.acquires, i)
	c.taken.acquires = union(c.taken.acquires, map[*invariant][]int64{i: received})
	return c.require(i, held, next)
}

// Rel is Rel(l, φ) for the whole of l's [Proof.Invariant]. A store to l needs it
// as well as a [W]. It can be duplicated.
func Rel(l string) Assertion { return release(l) }

type release string

func (r release) String() string { return fmt.Sprintf("Rel(%s)", string(r)) }

func (r release) claim(c claim, next continuation) bool {
	c.taken.releases = union(c.taken.releases, map[string]bool{string(r): true})
	return c.require(r, c.left.releases[string(r)], next)
}
