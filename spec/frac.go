package spec

import (
	"cmp"
	"fmt"
	"math/big"
	"strings"
)

// Frac is an exact number, used for shares of a permission. The zero Frac is 0.
// Compare with [Frac.Cmp].
//
// Halving a share for each of n clones would need n-bit numbers, and make a
// replay quadratic. So a Frac is a polynomial in ε, which stands for a positive
// rational small enough for the run at hand, and [Frac.Sliver] splits off a
// higher power of it.
type Frac struct {
	_     [0]func() // == would compare representations
	terms polynomial
}

// The small integers and powers of ε are made once, since most numbers are those.
var integers, powers = func() (integers, powers [64]polynomial) {
	for n := range int64(len(integers)) {
		integers[n], powers[n] = term(0, coefficient{small: n}), term(n, coefficient{small: 1})
	}
	integers[1] = powers[0]
	return integers, powers
}()

var whole = Int(1)

// Whole returns 1, the share that allows writing.
func Whole() Frac { return whole }

// Int returns n.
func Int(n int64) Frac {
	if 0 <= n && n < int64(len(integers)) {
		return Frac{terms: integers[n]}
	}
	return Frac{terms: term(0, coefficient{small: n})}
}

// Ratio returns a/b. It panics if b is 0.
func Ratio(a, b int64) Frac { return Int(a).Div(b) }

// Add returns f + g.
func (f Frac) Add(g Frac) Frac { return Frac{terms: f.terms.plus(g.terms)} }

// Sub returns f − g.
func (f Frac) Sub(g Frac) Frac { return Frac{terms: f.terms.plus(g.terms.negative())} }

// Div returns f/n. It panics if n is 0.
func (f Frac) Div(n int64) Frac {
	inverse := big.NewRat(1, n)
	var quotient polynomial
	f.terms.each(func(power int64, c coefficient) {
		quotient = quotient.plus(term(power, fromRat(new(big.Rat).Mul(c.rat(), inverse))))
	})
	return Frac{terms: quotient}
}

// Sliver returns a number between 0 and f, or 0 if f is not positive. However
// many slivers are taken from f, some of it is left.
func (f Frac) Sliver() Frac {
	if f.Sign() <= 0 {
		return Frac{}
	}
	power := f.terms.power + 1
	if power < int64(len(powers)) {
		return Frac{terms: powers[power]}
	}
	return Frac{terms: term(power, coefficient{small: 1})}
}

// Sign returns -1, 0 or 1 as f is negative, zero or positive.
func (f Frac) Sign() int { return f.terms.sign() }

// Cmp returns -1, 0 or 1 as f is less than, equal to or greater than g.
func (f Frac) Cmp(g Frac) int { return f.terms.compare(g.terms) }

// String writes f like 1/2, or 1−2ε+ε^2.
func (f Frac) String() string {
	var text strings.Builder
	f.terms.each(func(power int64, c coefficient) {
		if c.sign() < 0 {
			text.WriteString("−")
		} else if text.Len() > 0 {
			text.WriteString("+")
		}
		if size := new(big.Rat).Abs(c.rat()).RatString(); size != "1" || power == 0 {
			text.WriteString(size)
		}
		if power > 0 {
			text.WriteString("ε")
		}
		if power > 1 {
			fmt.Fprintf(&text, "^%d", power)
		}
	})
	return cmp.Or(text.String(), "0")
}

// operand writes f so that a sign or an arrow can stand beside it.
func (f Frac) operand() string {
	if f.terms.node != nil && f.terms.bit != 0 {
		return "(" + f.String() + ")"
	}
	return f.String()
}
