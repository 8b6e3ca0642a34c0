// Package spectest checks the parts of a spec that the checker takes on trust.
package spectest

import (
	"fmt"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/fenced-go/fenced/spec"
)

// Laws returns the laws of a partial commutative monoid, and of its Remainder,
// as properties over a generator of its elements:
//
//	spectest.Laws(monoid, elements, gopter.DefaultTestParametersWithSeed(1)).TestingRun(t)
//
// Draw elements from a small range, so that many compositions are defined. The
// parameters may be nil.
func Laws[E any](m spec.Monoid[E], elements gopter.Gen, parameters *gopter.TestParameters) *gopter.Properties {
	compose := func(a, b maybe[E]) maybe[E] {
		if !a.defined || !b.defined {
			return maybe[E]{}
		}
		sum, ok := m.Compose(a.element, b.element)
		return maybe[E]{sum, ok}
	}
	// same returns a counterexample's explanation, or "" as gopter wants.
	same := func(a, b maybe[E]) string {
		if a.defined == b.defined && (!a.defined || m.Equal(a.element, b.element)) {
			return ""
		}
		return fmt.Sprintf("%v is not %v", a, b)
	}

	laws := gopter.NewProperties(parameters)
	laws.Property("a ⊕ unit = a", prop.ForAll(func(a E) string {
		return same(compose(just(a), just(m.Unit())), just(a))
	}, elements))
	laws.Property("a ⊕ b = b ⊕ a", prop.ForAll(func(a, b E) string {
		return same(compose(just(a), just(b)), compose(just(b), just(a)))
	}, elements, elements))
	laws.Property("(a ⊕ b) ⊕ c = a ⊕ (b ⊕ c)", prop.ForAll(func(a, b, c E) string {
		return same(compose(compose(just(a), just(b)), just(c)), compose(just(a), compose(just(b), just(c))))
	}, elements, elements, elements))
	laws.Property("part ⊕ Remainder(all, part) = all", prop.ForAll(func(all, part E) string {
		if rest, ok := m.Remainder(all, part); ok {
			return same(compose(just(part), just(rest)), just(all))
		}
		return ""
	}, elements, elements))
	laws.Property("a ⊕ b has a remainder after a", prop.ForAll(func(a, b E) string {
		all := compose(just(a), just(b))
		if !all.defined {
			return ""
		}
		rest, ok := m.Remainder(all.element, a)
		return same(compose(just(a), maybe[E]{rest, ok}), all)
	}, elements, elements))
	return laws
}

type maybe[E any] struct {
	element E
	defined bool
}

func just[E any](element E) maybe[E] { return maybe[E]{element, true} }

func (m maybe[E]) String() string {
	if !m.defined {
		return "undefined"
	}
	return fmt.Sprint(m.element)
}
