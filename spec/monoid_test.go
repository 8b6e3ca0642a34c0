package spec_test

import (
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"

	"github.com/fenced-go/fenced/spec"
	"github.com/fenced-go/fenced/spec/spectest"
)

func seeded() *gopter.TestParameters {
	parameters := gopter.DefaultTestParametersWithSeed(1)
	parameters.MinSuccessfulTests = 2000
	return parameters
}

func TestCountingIsAMonoid(t *testing.T) {
	counts := gen.Int64Range(0, 35).Map(func(n int64) spec.Count {
		amount := spec.Ratio(n/6, 2)
		if n%3 == 1 {
			amount = amount.Add(spec.Whole().Sliver())
		}
		if n%2 == 0 {
			return spec.Minus(amount)
		}
		return spec.Plus(amount)
	})
	spectest.Laws(spec.Counting{}, counts, seeded()).TestingRun(t)
}

func TestCountingIsThePapersMonoid(t *testing.T) {
	one, three := spec.Int(1), spec.Int(3)
	for _, c := range []struct {
		a, b spec.Count
		want string
	}{
		{spec.Plus(one), spec.Plus(three), "4⁺"},
		{spec.Plus(one), spec.Minus(three), "2⁻"},
		{spec.Plus(three), spec.Minus(one), ""},
		{spec.Minus(one), spec.Minus(three), ""},
		{spec.Plus(spec.Int(-1)), spec.Plus(three), ""},
	} {
		if sum, ok := (spec.Counting{}).Compose(c.a, c.b); ok != (c.want != "") || ok && sum.String() != c.want {
			t.Errorf("%v ⊕ %v = %v, %v", c.a, c.b, sum, ok)
		}
	}
}

// tokens has token n for each bit n, and all from 8 up for bit 8.
func tokens(bits uint16) (set spec.TokenSet) {
	for n := range int64(8) {
		if bits>>n&1 != 0 {
			set, _ = spec.Tokens{}.Compose(set, spec.Token(n))
		}
	}
	if bits>>8 != 0 {
		set, _ = spec.Tokens{}.Compose(set, spec.TokensFrom(8))
	}
	return set
}

func TestTokensIsAMonoid(t *testing.T) {
	sparse := gen.UInt32().Map(func(n uint32) spec.TokenSet { return tokens(uint16(n & (n >> 9) & (n >> 18) & 511)) })
	spectest.Laws(spec.Tokens{}, sparse, seeded()).TestingRun(t)
}

func TestTokensAgreeWithBitSets(t *testing.T) {
	var m spec.Tokens
	var sets [512]spec.TokenSet
	for bits := range sets {
		sets[bits] = tokens(uint16(bits))
	}
	if got := sets[0b1_0010_0111].String(); got != "{0…2, 5, 8…}" {
		t.Errorf("got %s", got)
	}
	for a := range sets {
		for b := range sets {
			union, disjoint := m.Compose(sets[a], sets[b])
			rest, subset := m.Remainder(sets[a], sets[b])
			if m.Equal(sets[a], sets[b]) != (a == b) ||
				disjoint != (a&b == 0) || disjoint && !m.Equal(union, sets[a|b]) ||
				subset != (a&b == b) || subset && !m.Equal(rest, sets[a&^b]) {
				t.Fatalf("%v and %v: union %v, %v; remainder %v, %v", sets[a], sets[b], union, disjoint, rest, subset)
			}
		}
	}
}
