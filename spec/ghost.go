package spec

import "fmt"

// Monoid is a partial commutative monoid with elements of type E, which its
// methods must not change. Package spectest checks the laws.
type Monoid[E any] interface {
	// Unit returns the element that composes with every other and changes none.
	Unit() E
	// Compose returns a ⊕ b, or false if that is undefined.
	Compose(a, b E) (E, bool)
	// Remainder returns an r for which part ⊕ r is all, or false if there is
	// none. It is how the checker splits an element.
	Remainder(all, part E) (E, bool)
	// Equal reports whether a and b are the same element.
	Equal(a, b E) bool
}

// Ghost is a ghost location: state that exists only in the spec. It crosses any
// atomic access without a fence, since γ:g ⇔ △γ:g ⇔ ▽γ:g.
type Ghost[E any] struct {
	subject
	monoid Monoid[E]
}

// NewGhost allocates a ghost location that holds initial. Whatever is owned of
// it later composes to that.
func NewGhost[E any](a *Allocation, name string, monoid Monoid[E], initial E) *Ghost[E] {
	g := &Ghost[E]{subject{name: name}, monoid}
	a.grant(atom{kind: kindGhost, of: &g.subject, ghost: &ghostPart[E]{g, initial}})
	return g
}

// Own is γ:element.
func (g *Ghost[E]) Own(element E) Assertion { return &ghostPart[E]{g, element} }

// element hides a ghost's type from the heap.
type element interface {
	fmt.Stringer
	compose(other element) (element, bool)
}

type ghostPart[E any] struct {
	ghost *Ghost[E]
	value E
}

func (p *ghostPart[E]) String() string { return fmt.Sprintf("%s:%v", p.ghost.name, p.value) }

func (p *ghostPart[E]) compose(other element) (element, bool) {
	sum, ok := p.ghost.monoid.Compose(p.value, other.(*ghostPart[E]).value)
	return &ghostPart[E]{p.ghost, sum}, ok
}

func (p *ghostPart[E]) claim(m *move) {
	from := m.source()
	if from == nil {
		return
	}
	monoid := p.ghost.monoid
	wanted := atom{kind: kindGhost, of: &p.ghost.subject, ghost: p}
	owned := monoid.Unit()
	i := from.find(&wanted, anyMode)
	if i >= 0 {
		owned = (*from)[i].ghost.(*ghostPart[E]).value
	}
	rest, ok := monoid.Remainder(owned, p.value)
	switch {
	case !ok:
		m.lack(&wanted)
		return
	case monoid.Equal(rest, monoid.Unit()):
		if i >= 0 {
			from.remove(i)
		}
	case i >= 0:
		(*from)[i].ghost = &ghostPart[E]{p.ghost, rest}
	default:
		*from = append(*from, atom{kind: kindGhost, mode: now, of: wanted.of, ghost: &ghostPart[E]{p.ghost, rest}})
	}
	m.deliver(&wanted)
}
