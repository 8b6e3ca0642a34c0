package spec

import (
	"cmp"
	"math/big"
)

// coefficient is a rational number that allocates nothing while it is an int64.
type coefficient struct {
	small int64
	large *big.Rat // nil if small holds the number; never changed
}

func fromRat(r *big.Rat) coefficient {
	if r.IsInt() && r.Num().IsInt64() {
		return coefficient{small: r.Num().Int64()}
	}
	return coefficient{large: r}
}

func (c coefficient) rat() *big.Rat {
	if c.large != nil {
		return c.large
	}
	return new(big.Rat).SetInt64(c.small)
}

func (c coefficient) add(d coefficient, subtract bool) coefficient {
	small := c.large == nil && d.large == nil
	if subtract {
		if difference := c.small - d.small; small && (difference < c.small) == (d.small > 0) {
			return coefficient{small: difference}
		}
		return fromRat(new(big.Rat).Sub(c.rat(), d.rat()))
	}
	if sum := c.small + d.small; small && (sum > c.small) == (d.small > 0) {
		return coefficient{small: sum}
	}
	return fromRat(new(big.Rat).Add(c.rat(), d.rat()))
}

func (c coefficient) sign() int { return c.cmp(coefficient{}) }

func (c coefficient) cmp(d coefficient) int {
	if c.large == nil && d.large == nil {
		return cmp.Compare(c.small, d.small)
	}
	return c.rat().Cmp(d.rat())
}
