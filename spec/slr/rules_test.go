package slr

import "testing"

func TestRulesForRelaxedAccesses(t *testing.T) {
	mine := W(half, "x", zero)
	other := []Access{{Store, "x", 2, 2}}
	for _, c := range []struct {
		want     string
		pre      Assertion
		accesses []Access
	}{
		{"", mine, []Access{{Store, "x", 1, 1}, {Load, "x", 2, 2}, {Load, "x", 2, 2}, {Store, "x", 3, 3}}},
		{"0.1 w-rlx: W^π(x, _)", seenX, []Access{{Store, "x", 1, 1}}},
		{"0.1 w-rlx: W^π(y, _)", mine, []Access{{Store, "y", 1, 1}}},
		{"0.1 w-rlx: O(x, _, _)", W(half, "x"), []Access{{Store, "x", 1, 1}}},
		{"0.1 w-rlx: a timestamp above 0", mine, []Access{{Store, "x", 1, 0}}},
		{"0.2 w-rlx: a timestamp above 2", mine, []Access{{Load, "x", 2, 2}, {Store, "x", 1, 1}}},
		{"0.2 w-rlx: a timestamp above 1", mine, []Access{{Load, "x", 1, 1}, {Store, "x", 1, 1}}},
		{"1.1 Different-Writes", mine, []Access{{Store, "x", 1, 2}}},
		{"0.1 r-rlx: O(x, _, _)", seenY, []Access{{Load, "x", 0, 0}}},
		{"0.1 r-rlx: a write of (7, 2) to x", seenX, []Access{{Load, "x", 7, 2}}},
		{"0.2 r-rlx: a timestamp of at least 2", seenX, []Access{{Load, "x", 2, 2}, {Load, "x", 0, 0}}},
		{"0.2 r-rlx: a timestamp of at least 3", mine, []Access{{Store, "x", 3, 3}, {Load, "x", 2, 2}}},
	} {
		expect(t, c.want, execution(c.accesses, other), given(c.pre, mine))
	}
	expect(t, "0.1 r-rlx*: a read of the latest write, (0, 0)", execution([]Access{{Load, "x", 1, 1}, {Store, "x", 1, 1}}), given(WList(one, "x", 0)))
}

// onOne is the invariant that hands over p with the value 1.
func onOne(p Assertion) func(int64) Assertion {
	return func(v int64) Assertion {
		if v == 1 {
			return p
		}
		return nil
	}
}

var sender = Sep(WList(one, "x", 0), WList(one, "y", 0), Rel("y"))

func TestHandOver(t *testing.T) {
	data := WList(one, "x", 5, 0)
	write, publish, acquire := Access{Store, "x", 5, 1}, Access{StoreRelease, "y", 1, 1}, Access{LoadAcquire, "y", 1, 1}
	for _, c := range []struct {
		want           string
		reader, writer []Access
	}{
		{"", []Access{acquire, {Load, "x", 5, 1}}, []Access{write, publish}},
		{"0.1 assertion: W^1(x, [5, 0])", []Access{{Load, "y", 1, 1}}, []Access{write, publish}},
		{"0.1 assertion: W^1(x, [5, 0])", []Access{{LoadAcquire, "y", 0, 0}}, []Access{write, publish}},
		{"1.1 w-rel: W^1(x, [5, 0])", []Access{acquire}, []Access{publish, write}},
		{"1.3 w-rlx: W^π(x, _)", []Access{acquire}, []Access{write, publish, {Store, "x", 6, 2}}},
		{"0.2 r-rlx: a timestamp of at least 1", []Access{acquire, {Load, "x", 0, 0}}, []Access{write, publish}},
		// A second read gives nothing, or the shares would add up to 2.
		{"", []Access{acquire, acquire, {Load, "x", 5, 1}}, []Access{write, publish}},
		// The reader sees a write that it will itself make once it has the permission.
		{"0.2 Reads-from-Write: (6, 2)", []Access{{Load, "x", 6, 2}, acquire, {Store, "x", 6, 2}}, []Access{write, publish}},
	} {
		expect(t, c.want, execution(c.reader, c.writer), func(p *Proof) {
			p.Thread(Sep(p.Invariant("y", onOne(data)), seenX, seenY), copying(data))
			p.Thread(sender, copying())
		})
	}
}

func TestRelaxedStoreHandsOverNothing(t *testing.T) {
	expect(t, "0.1 w-rlx: W^1(x, [0])", execution([]Access{{Store, "y", 1, 1}}), func(p *Proof) {
		p.Invariant("y", onOne(WList(one, "x", 0)))
		p.Thread(sender, copying())
	})
}

func TestAcquirePermissions(t *testing.T) {
	part, acquire := WList(half, "x", 0), Access{LoadAcquire, "y", 1, 1}
	x := execution([]Access{{StoreRelease, "y", 1, 1}}, []Access{acquire, acquire}, []Access{acquire})
	split := func(pres func(first, second Assertion) [3]Assertion, post Assertion) func(*Proof) {
		return func(p *Proof) {
			pre := pres(p.Invariant("y", onOne(part)), p.Invariant("y", onOne(part)))
			p.Thread(pre[0], copying())
			p.Thread(Sep(pre[1], seenY), copying(post))
			p.Thread(Sep(pre[2], seenY), copying(part))
		}
	}
	each := func(first, second Assertion) [3]Assertion { return [3]Assertion{sender, first, second} }
	expect(t, "", x, split(each, part))
	expect(t, "1.2 assertion: W^1(x, [0])", x, split(each, WList(one, "x", 0)))
	expect(t, "2.0 precondition: Acq(y, φ1)", x, split(func(first, _ Assertion) [3]Assertion { return [3]Assertion{sender, first, first} }, part))
	expect(t, "2.1 assertion: W^1/2(x, [0])", x, split(func(first, _ Assertion) [3]Assertion { return [3]Assertion{sender, first, nil} }, part))
	expect(t, "0.1 w-rel: Rel(y)", x, split(func(first, second Assertion) [3]Assertion {
		return [3]Assertion{Sep(WList(one, "x", 0), WList(one, "y", 0)), first, second}
	}, part))
	expect(t, "1.2 assertion: Rel(y)", x, split(each, Rel("y")))
}

// a := [x]; [y] := a ‖ b := [y]; [x] := b
func TestValueInvariantRefutesThinAir(t *testing.T) {
	copyingValue := func(v int64) Execution {
		return execution([]Access{{Load, "x", v, 1}, {Store, "y", v, 1}}, []Access{{Load, "y", v, 1}, {Store, "x", v, 1}})
	}
	only := func(allowed int64) func(*Proof) {
		return func(p *Proof) {
			p.Invariant("y", func(v int64) Assertion { return Pure(v == allowed, "v is allowed") })
			given(Sep(WList(one, "y", 0), Rel("y"), seenX), Sep(WList(one, "x", 0), seenY))(p)
		}
	}
	expect(t, "", copyingValue(0), only(0))
	expect(t, "0.2 w-rlx: v is allowed", copyingValue(42), only(0))
	expect(t, "-1.0 invariant: v is allowed", copyingValue(42), only(42))
}

func TestSynchronizationCannotBeCircular(t *testing.T) {
	x := execution([]Access{{LoadAcquire, "x", 1, 1}, {StoreRelease, "y", 1, 1}}, []Access{{LoadAcquire, "y", 1, 1}, {StoreRelease, "x", 1, 1}})
	expect(t, "0.1 r-acq: a release store that happens before", x, given(Sep(WList(one, "y", 0), seenX), Sep(WList(one, "x", 0), seenY)))
}
