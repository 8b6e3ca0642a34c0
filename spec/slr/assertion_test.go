package slr

import "testing"

func TestAssertionsAreEvaluated(t *testing.T) {
	// The thread ends with W^1(x, [2, 1, 0]) and O(y, 5, 1).
	x := execution([]Access{{Store, "x", 1, 1}, {Store, "x", 2, 3}, {Load, "y", 5, 1}}, []Access{{Store, "y", 5, 1}})
	all := W(one, "x", zero, At(1, "a"), At(2, "b"))
	for _, c := range []struct {
		assertion Assertion
		// needed is empty if the assertion holds.
		needed string
	}{
		{WList(one, "x", 2, 1, 0), ""},
		{WList(one, "x", 1, 2, 0), "W^1(x, [1, 2, 0])"},
		{WList(one, "x", 2, 0), "W^1(x, [2, 0])"},
		{WList(one, "x", 2, 2, 1, 0), "W^1(x, [2, 2, 1, 0])"},
		{WList(one, "x", 3, 1, 0), "W^1(x, [3, 1, 0])"},
		{WList(half, "x", 2), ""},
		{WList(half, "y", 0), "W^1/2(y, [0])"},
		{Sep(WList(half, "x", 2, 0), WList(half, "x", 1, 0)), ""},
		{Sep(WList(half, "x", 2, 0), WList(half, "x", 0)), "W^1/2(x, [0]), in W^1/2(x, [2, 0]) ∗ W^1/2(x, [0])"},
		{Sep(WList(one, "x", 2, 1, 0), WList(third, "x", 0)), "W^1/3(x, [0]), in"},

		{Sep(O("y", 5, "_"), O("y", 5, "_"), seenY), ""},
		{O("y", 5, "0"), "O(y, 5, 0)"},
		{O("y", 6, "_"), "O(y, 6, _)"},
		{Sep(WList(one, "x", 2, 1, 0), O("x", 1, "_")), ""},

		{Exists("a, b", all, Before("a", "b"), NotAfter("a", "a")), ""},
		{Exists("a b", all, NotAfter("b", "a")), "b ≤ a, in ∃a, b. W^1(x, {(0, 0), (1, a), (2, b)}) ∗ b ≤ a"},
		{Exists("a", Before("a", "a")), "a < a"},
		{Exists("a", O("x", 1, "a"), O("x", 2, "a")), "O(x, 2, a), in"},
		{Exists("a", O("x", 1, "a"), Exists("a", O("x", 2, "a")), O("y", 5, "a")), ""},
		{Sep(Exists("a", O("x", 1, "a")), O("x", 1, "a")), `an Exists for "a", in (∃a. O(x, 1, a)) ∗ O(x, 1, a)`},
		{Or(O("x", 1, "typo"), nil), `an Exists for "typo"`},

		{Pure(false, "pigs fly"), "pigs fly"},
		{Or(Pure(false, "no"), O("y", 5, "_")), ""},
		{Or(Pure(false, "no"), O("y", 6, "_")), "(no ∨ O(y, 6, _))"},
		{Exists("a", Or(O("x", 9, "a"), O("x", 2, "a"))), ""},
		{Or(), "(false)"},
		{Sep(Or(WList(one, "x", 2, 1, 0), nil), WList(half, "x", 0)), ""},
	} {
		want := c.needed
		if want != "" {
			want = "0.3 assertion: " + want
		}
		expect(t, want, x, func(p *Proof) {
			p.Thread(Sep(WList(one, "x", 0), seenY), copying(c.assertion))
			p.Thread(WList(one, "y", 0), copying())
		})
	}
}

func TestAssertKeepsOnlyWhatItNames(t *testing.T) {
	expect(t, "0.1 w-rlx: W^π(x, _)", execution([]Access{{Store, "x", 1, 1}}), func(p *Proof) {
		p.Thread(WList(one, "x", 0), func(t *Thread) {
			t.Assert(seenX)
			t.Store("x", 1)
		})
	})
}
