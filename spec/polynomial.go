package spec

import "math/bits"

// polynomial is a sum of terms in ε, kept in a Patricia tree by power. The
// shares that a chain of clones gives back can add up to a term for each clone.
// Nodes never change, so a sum shares them with its parts, and arithmetic costs
// only as much as its operands differ.
type polynomial struct {
	*node // nil for 0
	// negated lets −p share the nodes of p too.
	negated bool
}

type node struct {
	// The term with the lowest power, which outweighs the others. It is never 0.
	power   int64
	leading coefficient
	// bit is the highest in which the powers differ, or 0 for a single term.
	bit       int64
	low, high polynomial
}

func term(power int64, c coefficient) polynomial {
	if c.sign() == 0 {
		return polynomial{}
	}
	return polynomial{node: &node{power: power, leading: c}}
}

// fork returns low + high, whose powers first differ in bit.
func fork(bit int64, low, high polynomial) polynomial {
	switch {
	case low.node == nil:
		return high
	case high.node == nil:
		return low
	}
	return polynomial{node: &node{low.power, low.first(), bit, low, high}}
}

func (p polynomial) negative() polynomial { return polynomial{p.node, !p.negated} }

// first returns the coefficient of the lowest power.
func (p polynomial) first() coefficient {
	if p.negated {
		return coefficient{}.add(p.leading, true)
	}
	return p.leading
}

// halves returns the terms of p whose powers lack bit, and those that have it.
// The powers must agree in every higher bit.
func (p polynomial) halves(bit int64) (low, high polynomial) {
	switch {
	case p.bit == bit && p.negated:
		return p.low.negative(), p.high.negative()
	case p.bit == bit:
		return p.low, p.high
	case p.power&bit == 0:
		return p, polynomial{}
	}
	return polynomial{}, p
}

// parting returns the highest bit in which any two powers of p and q differ.
func parting(p, q polynomial) int64 {
	return int64(uint64(1) << bits.Len64(uint64(p.bit|q.bit|(p.power^q.power))) >> 1)
}

func (p polynomial) plus(q polynomial) polynomial {
	switch {
	case p.node == nil:
		return q
	case q.node == nil:
		return p
	case p == q.negative():
		return polynomial{}
	}
	bit := parting(p, q)
	if bit == 0 {
		return term(p.power, p.first().add(q.leading, q.negated))
	}
	pLow, pHigh := p.halves(bit)
	qLow, qHigh := q.halves(bit)
	return fork(bit, pLow.plus(qLow), pHigh.plus(qHigh))
}

func (p polynomial) sign() int {
	if p.node == nil {
		return 0
	}
	return p.first().sign()
}

// compare returns the sign of p − q, without building it.
func (p polynomial) compare(q polynomial) int {
	switch {
	case p == q:
		return 0
	case p.node == nil:
		return -q.sign()
	case q.node == nil:
		return p.sign()
	}
	bit := parting(p, q)
	if bit == 0 {
		return p.first().cmp(q.first())
	}
	pLow, pHigh := p.halves(bit)
	qLow, qHigh := q.halves(bit)
	if order := pLow.compare(qLow); order != 0 {
		return order
	}
	return pHigh.compare(qHigh)
}

// each visits the terms by rising power.
func (p polynomial) each(visit func(power int64, c coefficient)) {
	switch {
	case p.node == nil:
	case p.bit == 0:
		visit(p.power, p.first())
	default:
		low, high := p.halves(p.bit)
		low.each(visit)
		high.each(visit)
	}
}
