package spec

import "slices"

// A borrowed instance is opened for one step and closed again, like an
// invariant, so that other borrowers find it whole. A step that only looks at
// its resources leaves it closed.

func (c *Call) openLoans() {
	if c.loansOpen {
		return
	}
	c.loansOpen = true
	for _, in := range c.loans {
		for i := range in.content {
			if a := &in.content[i]; a.mode != down {
				c.gain(a, now)
			}
		}
		if !in.predicate.Duplicable {
			in.content = in.content[:0]
		}
	}
}

func (c *Call) closeLoans() {
	if !c.loansOpen {
		return
	}
	for _, in := range c.loans {
		if !in.predicate.Duplicable {
			c.newMove(forReturn, nil).fold(in)
		}
	}
	c.loansOpen = false
}

func (c *Call) endLoans() {
	for _, in := range c.loans {
		if i := slices.Index(in.borrowers, c); i >= 0 {
			in.borrowers = slices.Delete(in.borrowers, i, i+1)
			in.lent.add(c.thread)
		}
	}
}

// look returns a usable atom like wanted that the call owns or has borrowed, or nil.
func (c *Call) look(wanted *atom) *atom {
	if i := c.owned.find(wanted, usable); i >= 0 {
		return &c.owned[i]
	}
	for _, in := range c.loans {
		if i := in.content.find(wanted, usable); i >= 0 {
			return &in.content[i]
		}
	}
	return nil
}
