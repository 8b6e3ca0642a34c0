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
	terms []term // by rising power, none zero; never changed
}

type term struct {
	power int64
	coefficient
}

// The small integers and powers of ε are made once, since most numbers are those.
var integers, powers = func() (integers, powers [64]term) {
	for n := range int64(len(integers)) {
		integers[n], powers[n] = term{0, coefficient{small: n}}, term{n, coefficient{small: 1}}
	}
	return integers, powers
}()

var whole = Int(1)

// Whole returns 1, the share that allows writing.
func Whole() Frac { return whole }

// Int returns n.
func Int(n int64) Frac {
	switch {
	case n == 0:
		return Frac{}
	case 0 < n && n < int64(len(integers)):
		return Frac{integers[n : n+1 : n+1]}
	}
	return Frac{[]term{{0, coefficient{small: n}}}}
}

// Ratio returns a/b. It panics if b is 0.
func Ratio(a, b int64) Frac { return Int(a).Div(b) }

// Add returns f + g.
func (f Frac) Add(g Frac) Frac {
	if len(f.terms) == 0 {
		return g
	}
	return f.combine(g, false)
}

// Sub returns f − g.
func (f Frac) Sub(g Frac) Frac { return f.combine(g, true) }

func (f Frac) combine(g Frac, subtract bool) Frac {
	if len(g.terms) == 0 {
		return f
	}
	var sum []term
	for a, b := f.terms, g.terms; len(a)+len(b) > 0; {
		room := len(a) + len(b)
		var next term
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].power < b[0].power:
			next, a = a[0], a[1:]
		case len(a) == 0 || b[0].power < a[0].power:
			next, b = term{b[0].power, coefficient{}.add(b[0].coefficient, subtract)}, b[1:]
		default:
			next, a, b = term{a[0].power, a[0].add(b[0].coefficient, subtract)}, a[1:], b[1:]
		}
		if next.sign() == 0 {
			continue
		}
		if sum == nil {
			sum = make([]term, 0, room)
		}
		sum = append(sum, next)
	}
	return Frac{sum}
}

// Div returns f/n. It panics if n is 0.
func (f Frac) Div(n int64) Frac {
	inverse := big.NewRat(1, n)
	terms := make([]term, len(f.terms))
	for i, t := range f.terms {
		terms[i] = term{t.power, fromRat(new(big.Rat).Mul(t.rat(), inverse))}
	}
	return Frac{terms}
}

// Sliver returns a number between 0 and f, or 0 if f is not positive. However
// many slivers are taken from f, some of it is left.
func (f Frac) Sliver() Frac {
	if f.Sign() <= 0 {
		return Frac{}
	}
	power := f.terms[0].power + 1
	if power < int64(len(powers)) {
		return Frac{powers[power : power+1 : power+1]}
	}
	return Frac{[]term{{power, coefficient{small: 1}}}}
}

// Sign returns -1, 0 or 1 as f is negative, zero or positive.
func (f Frac) Sign() int {
	if len(f.terms) == 0 {
		return 0
	}
	return f.terms[0].sign()
}

// Cmp returns -1, 0 or 1 as f is less than, equal to or greater than g.
func (f Frac) Cmp(g Frac) int {
	for i := 0; ; i++ {
		switch {
		case i == len(g.terms):
			return Frac{f.terms[i:]}.Sign()
		case i == len(f.terms) || g.terms[i].power < f.terms[i].power:
			return -g.terms[i].sign()
		case f.terms[i].power < g.terms[i].power:
			return f.terms[i].sign()
		}
		if order := f.terms[i].cmp(g.terms[i].coefficient); order != 0 {
			return order
		}
	}
}

// String writes f like 1/2, or 1−2ε+ε^2.
func (f Frac) String() string {
	var text strings.Builder
	for i, t := range f.terms {
		if t.sign() < 0 {
			text.WriteString("−")
		} else if i > 0 {
			text.WriteString("+")
		}
		if size := new(big.Rat).Abs(t.rat()).RatString(); size != "1" || t.power == 0 {
			text.WriteString(size)
		}
		if t.power > 0 {
			text.WriteString("ε")
		}
		if t.power > 1 {
			fmt.Fprintf(&text, "^%d", t.power)
		}
	}
	return cmp.Or(text.String(), "0")
}

// operand writes f so that a sign or an arrow can stand beside it.
func (f Frac) operand() string {
	if len(f.terms) > 1 {
		return "(" + f.String() + ")"
	}
	return f.String()
}
