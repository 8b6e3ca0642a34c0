package slr

import (
	"cmp"
	"fmt"
	"strings"
)

// Assertion describes resources and facts. Only this package makes them. Nil
// stands for emp.
type Assertion interface {
	fmt.Stringer
	// claim takes the resources in each possible way, until next accepts one.
	claim(c claim, next continuation) bool
}

func text(p Assertion) string {
	if p == nil {
		return "emp"
	}
	return p.String()
}

// list writes parts with an operator between them.
func list(parts []Assertion, operator string) string {
	texts := make([]string, len(parts))
	for i, part := range parts {
		texts[i] = text(part)
		if _, open := part.(exists); open && len(parts) > 1 {
			texts[i] = "(" + texts[i] + ")"
		}
	}
	return strings.Join(texts, operator)
}

// Sep is the separating conjunction P ∗ Q ∗ …. Observations and facts can be
// duplicated, so it also stands for the ∧ of Weasel's outlines.
func Sep(parts ...Assertion) Assertion { return sep(parts) }

type sep []Assertion

func (s sep) String() string { return cmp.Or(list(s, " ∗ "), "emp") }

func (s sep) claim(c claim, next continuation) bool {
	if len(s) == 0 {
		return next(c)
	}
	return c.run(s[0], func(c claim) bool { return s[1:].claim(c, next) })
}

// Or is P ∨ Q ∨ …. It takes the resources of the first case that fits.
func Or(cases ...Assertion) Assertion { return or(cases) }

type or []Assertion

func (o or) String() string { return "(" + cmp.Or(list(o, " ∨ "), "false") + ")" }

func (o or) claim(c claim, next continuation) bool {
	// The whole is to blame, unless one case gets further than its first conjunct.
	c.require(o, false, next)
	for _, p := range o {
		if c.run(p, next) {
			return true
		}
	}
	return false
}

// Pure is a fact about values, which needs no resources. The text states it, for
// reports.
func Pure(holds bool, text string) Assertion { return pure{holds, text} }

type pure struct {
	holds bool
	text  string
}

func (p pure) String() string { return p.text }

func (p pure) claim(c claim, next continuation) bool { return c.require(p, p.holds, next) }
