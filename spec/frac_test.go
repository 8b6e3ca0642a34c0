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
	for _, t := range f.terms {
		epsilon := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), uint(512*t.power)))
		sum.Add(sum, epsilon.Mul(epsilon, t.rat()))
	}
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
	if len(returned.terms) != 2 || returned.Add(held).Cmp(Whole()) != 0 {
		t.Fatalf("%v held and %v returned", held, returned)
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
