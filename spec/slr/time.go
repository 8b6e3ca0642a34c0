package slr

import (
	"fmt"
	"maps"
	"strings"
)

// Time names a timestamp in an assertion. It is "0" for that of the initial
// values, "_" for any, or a name that an enclosing [Exists] introduces.
type Time string

// Exists is ∃names. P ∗ Q ∗ …, over the timestamps of the execution. Spaces or
// commas separate the names.
func Exists(names string, parts ...Assertion) Assertion {
	return exists{strings.Fields(strings.ReplaceAll(names, ",", " ")), parts}
}

type exists struct {
	names []string
	body  sep
}

func (e exists) String() string { return fmt.Sprintf("∃%s. %v", strings.Join(e.names, ", "), e.body) }

func (e exists) claim(c claim, next continuation) bool {
	outer := c.scope
	c.scope = map[Time]*variable{}
	maps.Copy(c.scope, outer)
	for _, name := range e.names {
		c.scope[Time(name)] = &variable{}
	}
	return e.body.claim(c, func(c claim) bool {
		c.scope = outer
		return next(c)
	})
}

// Before is t < u.
func Before(t, u Time) Assertion { return ordered{t, u, true} }

// NotAfter is t ≤ u.
func NotAfter(t, u Time) Assertion { return ordered{t, u, false} }

type ordered struct {
	early, late Time
	strict      bool
}

func (o ordered) String() string {
	if o.strict {
		return fmt.Sprintf("%s < %s", o.early, o.late)
	}
	return fmt.Sprintf("%s ≤ %s", o.early, o.late)
}

func (o ordered) claim(c claim, next continuation) bool {
	return c.resolve(o.early, func(early int) bool {
		return c.resolve(o.late, func(late int) bool {
			return c.require(o, early < late || early == late && !o.strict, next)
		})
	})
}
