package explore

import "math/bits"

// relation has, for each event, the set of those that it relates to.
type relation []uint64

func (r relation) add(a, b int) { r[a] |= 1 << b }

func (r relation) combine(s relation, op func(a, b uint64) uint64) relation {
	result := make(relation, len(r))
	for i := range r {
		result[i] = op(r[i], s[i])
	}
	return result
}

func (r relation) or(others ...relation) relation {
	for _, s := range others {
		r = r.combine(s, func(a, b uint64) uint64 { return a | b })
	}
	return r
}

func (r relation) and(s relation) relation {
	return r.combine(s, func(a, b uint64) uint64 { return a & b })
}

func (r relation) without(s relation) relation {
	return r.combine(s, func(a, b uint64) uint64 { return a &^ b })
}

// then is composition.
func (r relation) then(others ...relation) relation {
	for _, s := range others {
		result := make(relation, len(r))
		for i, row := range r {
			for ; row != 0; row &= row - 1 {
				result[i] |= s[bits.TrailingZeros64(row)]
			}
		}
		r = result
	}
	return r
}

func (r relation) inverse() relation {
	result := make(relation, len(r))
	for i, row := range r {
		for ; row != 0; row &= row - 1 {
			result.add(bits.TrailingZeros64(row), i)
		}
	}
	return result
}

func (r relation) optional() relation {
	result := r.or(r)
	for i := range result {
		result.add(i, i)
	}
	return result
}

// plus is the transitive closure.
func (r relation) plus() relation {
	result := r.or(r)
	for via, onward := range result {
		for i, row := range result {
			if row>>via&1 != 0 {
				result[i] |= onward
			}
		}
	}
	return result
}

func (r relation) empty() bool {
	for _, row := range r {
		if row != 0 {
			return false
		}
	}
	return true
}

func (r relation) irreflexive() bool {
	for i, row := range r {
		if row>>i&1 != 0 {
			return false
		}
	}
	return true
}
