package promising

import (
	"errors"
	"testing"

	"github.com/fenced-go/fenced/spec"
	"github.com/fenced-go/fenced/spec/slr"
)

// The figures are those of Doko's thesis, and the sections those of the SLR paper.

var (
	one, half = spec.Whole(), spec.Ratio(1, 2)
	initially = slr.At(0, "0")
)

// writer is the thread [x] := v, whose write is at time.
func writer(p *slr.Proof, v int64, time slr.Time) {
	p.Thread(slr.W(half, "x", initially), func(t *slr.Thread) {
		t.Store("x", v)
		t.Assert(slr.Exists(string(time), slr.Before("0", time), slr.W(half, "x", initially, slr.At(v, time))))
	})
}

// reader is the thread b := [x]; c := [x].
func reader(p *slr.Proof) (b, c int64) {
	p.Thread(slr.O("x", 0, "0"), func(t *slr.Thread) {
		b = t.Load("x")
		t.Assert(slr.Exists("tb", slr.O("x", b, "tb")))
		c = t.Load("x")
		t.Assert(slr.Exists("tb tc", slr.NotAfter("tb", "tc"), slr.O("x", b, "tb"), slr.O("x", c, "tc")))
	})
	return b, c
}

var bothWrites = slr.W(one, "x", initially, slr.At(1, "t1"), slr.At(2, "t2"))

// Figure 6.1.
func coRW(p *slr.Proof) {
	var a int64
	p.Thread(slr.W(half, "x", initially), func(t *slr.Thread) {
		a = t.Load("x")
		t.Assert(slr.Exists("ta", slr.O("x", a, "ta"), slr.W(half, "x", initially)))
		t.Store("x", 1)
		t.Assert(slr.Exists("ta t1", slr.O("x", a, "ta"), slr.Before("ta", "t1"), slr.W(half, "x", initially, slr.At(1, "t1"))))
	})
	writer(p, 2, "t2")
	b, c := reader(p)
	p.Conclude(slr.Exists("t1 t2 ta tb tc", bothWrites,
		slr.O("x", a, "ta"), slr.O("x", b, "tb"), slr.O("x", c, "tc"),
		slr.Before("ta", "t1"), slr.Before("0", "t2"), slr.NotAfter("tb", "tc")))
	p.Conclude(slr.Pure([3]int64{a, b, c} != [3]int64{2, 1, 2}, "¬(a = 2 ∧ b = 1 ∧ c = 2)"))
}

// Figure 6.2.
func coWR(p *slr.Proof) {
	var a int64
	p.Thread(slr.W(half, "x", initially), func(t *slr.Thread) {
		t.Store("x", 1)
		t.Assert(slr.Exists("t1", slr.W(half, "x", initially, slr.At(1, "t1"))))
		a = t.Load("x")
		t.Assert(slr.Exists("ta t1", slr.O("x", a, "ta"), slr.NotAfter("t1", "ta"), slr.W(half, "x", initially, slr.At(1, "t1"))))
	})
	writer(p, 2, "t2")
	b, c := reader(p)
	p.Conclude(slr.Exists("t1 t2 ta tb tc", bothWrites,
		slr.O("x", a, "ta"), slr.O("x", b, "tb"), slr.O("x", c, "tc"),
		slr.NotAfter("t1", "ta"), slr.Before("0", "t2"), slr.NotAfter("tb", "tc")))
	p.Conclude(slr.Pure([3]int64{a, b, c} != [3]int64{2, 2, 1}, "¬(a = 2 ∧ b = 2 ∧ c = 1)"))
}

// Figure 6.3, and section 2.3.
func coRR2(p *slr.Proof) {
	writer(p, 1, "t1")
	writer(p, 2, "t2")
	a, b := reader(p)
	c, d := reader(p)
	p.Conclude(slr.Exists("t1 t2 ta tb tc td", bothWrites,
		slr.Or(slr.Before("t1", "t2"), slr.Before("t2", "t1")),
		slr.O("x", a, "ta"), slr.O("x", b, "tb"), slr.NotAfter("ta", "tb"),
		slr.O("x", c, "tc"), slr.O("x", d, "td"), slr.NotAfter("tc", "td")))
	p.Conclude(slr.Pure([4]int64{a, b, c, d} != [4]int64{1, 2, 2, 1}, "¬(a = 1 ∧ b = 2 ∧ c = 2 ∧ d = 1)"))
}

// Figure 6.4, and section 2.1.
func rng(p *slr.Proof) {
	var a, b int64
	p.Thread(slr.Sep(slr.WList(one, "y", 0), slr.O("x", 0, "0")), func(t *slr.Thread) {
		a = t.Load("x")
		t.Assert(slr.WList(one, "y", 0), slr.O("x", a, "_"))
		t.Store("y", a+1)
		t.Assert(slr.WList(one, "y", a+1, 0), slr.O("x", a, "_"))
	})
	p.Thread(slr.Sep(slr.WList(one, "x", 0), slr.O("y", 0, "0")), func(t *slr.Thread) {
		b = t.Load("y")
		t.Assert(slr.WList(one, "x", 0), slr.O("y", b, "_"))
		t.Store("x", b)
		t.Assert(slr.WList(one, "x", b, 0), slr.O("y", b, "_"))
	})
	p.Conclude(slr.WList(one, "y", a+1, 0), slr.WList(one, "x", b, 0), slr.O("x", a, "_"), slr.O("y", b, "_"))
	p.Conclude(slr.Pure(a == b || a == 0, "a ∈ {b, 0}"), slr.Pure(b == a+1 || b == 0, "b ∈ {a + 1, 0}"))
	p.Conclude(slr.Pure(a == 0 && (b == 0 || b == 1), "a = 0 ∧ (b = 0 ∨ b = 1)"))
}

// Section 2.4. Before the release the paper has O(x, 0, 0), where the rule needs
// O(y, 0, 0).
func messagePassing(p *slr.Proof) {
	phi := func(v int64) slr.Assertion {
		return slr.Or(slr.Sep(slr.Pure(v == 1, "v = 1"), slr.WList(one, "x", 1, 0)), slr.Pure(v != 1, "v ≠ 1"))
	}
	acq := p.Invariant("y", phi)
	p.Thread(slr.Sep(slr.WList(one, "x", 0), slr.WList(one, "y", 0), slr.Rel("y")), func(t *slr.Thread) {
		t.Store("x", 1)
		t.Assert(slr.W(one, "y", initially), slr.Rel("y"), phi(1), slr.O("y", 0, "0"))
		t.StoreRelease("y", 1)
		t.Assert(slr.WList(one, "y", 1, 0), slr.Rel("y"))
	})
	var a, b int64
	p.Thread(slr.Sep(acq, slr.O("y", 0, "0")), func(t *slr.Thread) {
		a = t.LoadAcquire("y")
		t.Assert(acq, slr.O("y", a, "_"), phi(a))
		if a == 1 {
			t.Assert(slr.WList(one, "x", 1, 0))
			b = t.Load("x")
			t.Assert(slr.WList(one, "x", 1, 0), slr.Pure(b == 1, "b = 1"))
		}
	})
	p.Conclude(slr.Pure(a != 1 || b == 1, "a = 1 ⇒ b = 1"))
}

// loadBuffering is not from the papers. Its program has an execution with a
// promise, which the others do not.
func loadBuffering(p *slr.Proof) (a, b int64) {
	p.Thread(slr.Sep(slr.WList(one, "y", 0), slr.O("x", 0, "0")), func(t *slr.Thread) {
		a = t.Load("x")
		t.Store("y", a)
	})
	p.Thread(slr.Sep(slr.WList(one, "x", 0), slr.O("y", 0, "0")), func(t *slr.Thread) {
		b = t.Load("y")
		t.Store("x", b+1-b)
	})
	p.Conclude(slr.WList(one, "y", a, 0), slr.WList(one, "x", 1, 0), slr.O("x", a, "_"), slr.O("y", b, "_"))
	return a, b
}

var outlines = []struct {
	name    string
	outline func(*slr.Proof)
	// executions is how many the machine has.
	executions int
}{
	{"CoRW", coRW, 18},
	{"CoWR", coWR, 18},
	{"CoRR2", coRR2, 72},
	{"RNG", rng, 3},
	{"MP", messagePassing, 2},
	{"LB+fakedep", func(p *slr.Proof) { loadBuffering(p) }, 4},
}

func TestOutlinesHoldOnEveryExecution(t *testing.T) {
	for _, c := range outlines {
		all := executions(t, named(t, c.name))
		if len(all) != c.executions {
			t.Errorf("%s has %d executions, want %d", c.name, len(all), c.executions)
		}
		if err := slr.Check(c.outline, all...); err != nil {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}

func TestAPromiseRefutesATooStrongPostcondition(t *testing.T) {
	tooStrong := func(p *slr.Proof) {
		_, b := loadBuffering(p)
		p.Conclude(slr.Pure(b == 0, "b = 0"))
	}
	err := slr.Check(tooStrong, executions(t, named(t, "LB+fakedep"))...)
	if failure, ok := errors.AsType[*slr.Error](err); !ok || failure.Rule != "postcondition" || failure.Needed != "b = 0" {
		t.Errorf("error %v, want the postcondition to fail", err)
	}
}

// The executions are made by hand, since the machine has none like them.
func TestOutlinesFailOnForbiddenExecutions(t *testing.T) {
	load := func(l string, v int64, time int) slr.Access {
		return slr.Access{Kind: slr.Load, Location: l, Value: v, Timestamp: time}
	}
	store := func(l string, v int64, time int) slr.Access {
		return slr.Access{Kind: slr.Store, Location: l, Value: v, Timestamp: time}
	}
	type forbidden struct {
		outline      func(*slr.Proof)
		threads      [][]slr.Access
		thread, step int
		rule         string
	}
	// Each outcome is tried with the two writes in either order, and at one time.
	coRWAt := func(t1, t2 int) [][]slr.Access {
		return [][]slr.Access{{load("x", 2, t2), store("x", 1, t1)}, {store("x", 2, t2)}, {load("x", 1, t1), load("x", 2, t2)}}
	}
	coWRAt := func(t1, t2 int) [][]slr.Access {
		return [][]slr.Access{{store("x", 1, t1), load("x", 2, t2)}, {store("x", 2, t2)}, {load("x", 2, t2), load("x", 1, t1)}}
	}
	coRR2At := func(t1, t2 int) [][]slr.Access {
		return [][]slr.Access{{store("x", 1, t1)}, {store("x", 2, t2)}, {load("x", 1, t1), load("x", 2, t2)}, {load("x", 2, t2), load("x", 1, t1)}}
	}
	for _, c := range []forbidden{
		{coRW, coRWAt(1, 2), 0, 2, "w-rlx"},
		{coRW, coRWAt(2, 1), 2, 2, "r-rlx"},
		{coRW, coRWAt(1, 1), 0, 2, "w-rlx"},
		{coWR, coWRAt(1, 2), 2, 2, "r-rlx"},
		{coWR, coWRAt(2, 1), 0, 2, "r-rlx"},
		{coWR, coWRAt(1, 1), 1, 1, "Different-Writes"},
		{coRR2, coRR2At(1, 2), 3, 2, "r-rlx"},
		{coRR2, coRR2At(2, 1), 2, 2, "r-rlx"},
		{coRR2, coRR2At(1, 1), 1, 1, "Different-Writes"},
		// The value 7 is invented by a load, and then by a store.
		{rng, [][]slr.Access{{load("x", 7, 1), store("y", 8, 1)}, {load("y", 8, 1), store("x", 8, 1)}}, 0, 1, "r-rlx"},
		{rng, [][]slr.Access{{load("x", 7, 1), store("y", 7, 1)}, {load("y", 7, 1), store("x", 7, 1)}}, 0, 2, "program"},
	} {
		err := slr.Check(c.outline, slr.Execution{Threads: c.threads})
		if e, ok := errors.AsType[*slr.Error](err); !ok || e.Thread != c.thread || e.Step != c.step || e.Rule != c.rule {
			t.Errorf("on %v, want %s to fail at step %d of thread %d, but got %v", c.threads, c.rule, c.step, c.thread, err)
		}
	}
}
