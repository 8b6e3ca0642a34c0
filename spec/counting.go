package spec

// Count is an element of [Counting].
type Count struct {
	amount Frac
	minus  bool
}

// Plus returns q⁺, a claim to q. The amount must not be negative.
func Plus(q Frac) Count { return Count{amount: q} }

// Minus returns q⁻, the authority that knows of claims to q in all. The amount
// must not be negative.
func Minus(q Frac) Count { return Count{q, true} }

func (c Count) valid() bool { return c.amount.Sign() >= 0 }

// String writes c like 1/2⁺ or 3⁻.
func (c Count) String() string {
	if c.minus {
		return c.amount.operand() + "⁻"
	}
	return c.amount.operand() + "⁺"
}

// Counting is the monoid with which FSL++ verifies ARC:
//
//	f⁺ ⊕ q⁺ = (f + q)⁺
//	f⁺ ⊕ q⁻ = (q − f)⁻   if f ≤ q
//	f⁻ ⊕ q⁻   is undefined
type Counting struct{}

// Unit returns 0⁺.
func (Counting) Unit() Count { return Count{} }

// Compose returns a ⊕ b.
func (Counting) Compose(a, b Count) (Count, bool) {
	if a.minus {
		a, b = b, a
	}
	sum := Count{minus: b.minus}
	if b.minus {
		sum.amount = b.amount.Sub(a.amount)
	} else {
		sum.amount = b.amount.Add(a.amount)
	}
	return sum, !a.minus && a.valid() && b.valid() && sum.valid()
}

// Remainder returns the r for which part ⊕ r is all.
func (Counting) Remainder(all, part Count) (Count, bool) {
	var rest Count
	switch {
	case all.minus && part.minus:
		rest = Plus(part.amount.Sub(all.amount))
	case all.minus:
		rest = Minus(all.amount.Add(part.amount))
	case part.minus:
		return rest, false
	default:
		rest = Plus(all.amount.Sub(part.amount))
	}
	return rest, all.valid() && part.valid() && rest.valid()
}

// Equal reports whether a and b are the same element.
func (Counting) Equal(a, b Count) bool { return a.minus == b.minus && a.amount.Cmp(b.amount) == 0 }
