package spec

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// exact returns f with an ε so small that no coefficient here can outweigh it.
func exact(f Frac) *big.Rat {
	sum := new(big.Rat)
	f.terms.each(func(power int64, c coefficient) {
		epsilon := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), uint(512*power)))
		sum.Add(sum, epsilon.Mul(epsilon, c.rat()))
	})
	return sum
}

func TestFracAgreesWithRationals(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		pool := []Frac{{}, Whole(), Int(math.MaxInt64), Int(math.MinInt64), Int(-1), Ratio(2, 3), Whole().Sliver()}
		for range 20 {
			f, g := pool[random.IntN(len(pool))], pool[random.IntN(len(pool))]
			a, b := exact(f), exact(g)
			for name, c := range map[string]struct {
				got  Frac
				want *big.Rat
			}{
				"sum":        {f.Add(g), new(big.Rat).Add(a, b)},
				"difference": {f.Sub(g), new(big.Rat).Sub(a, b)},
				"third":      {f.Div(-3), new(big.Rat).Quo(a, big.NewRat(-3, 1))},
			} {
				if exact(c.got).Cmp(c.want) != 0 || c.got.Sign() != c.want.Sign() {
					t.Fatalf("the %s for %v and %v is not %v", name, f, g, c.got)
				}
			}
			if f.Cmp(g) != a.Cmp(b) {
				t.Fatalf("%v Cmp %v = %d", f, g, f.Cmp(g))
			}
			if sliver := exact(f.Sliver()); a.Sign() > 0 && (sliver.Sign() <= 0 || sliver.Cmp(a) >= 0) || a.Sign() <= 0 && sliver.Sign() != 0 {
				t.Fatalf("the sliver of %v is %v", f, f.Sliver())
			}
			pool = append(pool, []Frac{f.Add(g), f.Sub(g), f.Sliver(), f.Div(2)}[random.IntN(4)])
		}
	}
}

func TestAChainOfSliversStaysSmall(t *testing.T) {
	held, returned := Whole(), Frac{}
	for range 10_000 {
		sliver := held.Sliver()
		held, returned = sliver, returned.Add(held.Sub(sliver))
	}
	if returned.String() != "1−ε^10000" || returned.Add(held).Cmp(Whole()) != 0 {
		t.Fatalf("%v held and %v returned", held, returned)
	}
}

func TestSliversAddUpInAnyOrder(t *testing.T) {
	var shares []Frac
	held := Whole()
	for range 1000 {
		shares, held = append(shares, held.Sub(held.Sliver())), held.Sliver()
	}
	sum, rest := held, Whole().Sub(held)
	for _, i := range rand.New(rand.NewPCG(1, 2)).Perm(len(shares)) {
		before := sum
		sum, rest = sum.Add(shares[i]), rest.Sub(shares[i])
		if sum.Cmp(before) <= 0 || sum.Sub(before).Cmp(shares[i]) != 0 || sum.Add(rest).String() != "1" {
			t.Fatalf("%v and %v make %v, and leave %v", before, shares[i], sum, rest)
		}
	}
	if sum.String() != "1" || rest.Sign() != 0 {
		t.Fatalf("the shares make %v, and leave %v", sum, rest)
	}
}

func TestFracString(t *testing.T) {
	epsilon := Whole().Sliver()
	for want, f := range map[string]Frac{
		"0": {}, "1/2": Ratio(2, 4), "−3": Int(-3), "ε": epsilon,
		"1−2ε+ε^2": Whole().Sub(epsilon).Sub(epsilon).Add(epsilon.Sliver()),
	} {
		if f.String() != want {
			t.Errorf("got %v, want %s", f, want)
		}
	}
}
