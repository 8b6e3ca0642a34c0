package slr

// claim is a point in the search for resources that satisfy an assertion.
type claim struct {
	*search
	left, taken resources
	scope       map[Time]*variable
	// depth counts the conjuncts that are satisfied so far.
	depth int
}

// search is what the branches of one claim share.
type search struct {
	timestamps []int
	// missing is the conjunct that stopped the branch which got furthest.
	missing      Assertion
	missingDepth int
	// unbound is a name that no Exists introduces.
	unbound *Time
}

// variable gets its value at its first use, so that a wrong one is dropped
// before the other variables are tried.
type variable struct {
	chosen bool
	time   int
}

// continuation claims the rest of an assertion. False asks for another way to
// satisfy what came before.
type continuation func(claim) bool

func (c claim) run(p Assertion, next continuation) bool {
	if p == nil {
		return next(c)
	}
	return p.claim(c, next)
}

// require goes on past the conjunct p if it holds.
func (c claim) require(p Assertion, holds bool, next continuation) bool {
	if holds {
		c.depth++
		return next(c)
	}
	if c.missing == nil || c.depth > c.missingDepth {
		c.missing, c.missingDepth = p, c.depth
	}
	return false
}

// resolve offers try each timestamp that t can stand for, until it accepts one.
// Later ones come first, since a later observation says more about what follows.
func (c claim) resolve(t Time, try func(int) bool) bool {
	v := c.scope[t]
	switch {
	case t == "0":
		return try(0)
	case t == "_":
		v = &variable{}
	case v == nil:
		c.unbound = &t
		return false
	case v.chosen:
		return try(v.time)
	}
	for _, time := range c.timestamps {
		if *v = (variable{true, time}); try(time) {
			return true
		}
	}
	v.chosen = false
	return false
}
