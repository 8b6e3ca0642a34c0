package slr_test

import (
	"fmt"

	"github.com/fenced-go/fenced/spec"
	"github.com/fenced-go/fenced/spec/slr"
)

// One thread writes 1 and then 2, so the other cannot read 2 and then 1.
func Example() {
	outline := func(p *slr.Proof) {
		p.Thread(slr.WList(spec.Whole(), "x", 0), func(t *slr.Thread) {
			t.Store("x", 1)
			t.Assert(slr.WList(spec.Whole(), "x", 1, 0))
			t.Store("x", 2)
			t.Assert(slr.WList(spec.Whole(), "x", 2, 1, 0))
		})
		var a, b int64
		p.Thread(slr.O("x", 0, "0"), func(t *slr.Thread) {
			a = t.Load("x")
			t.Assert(slr.O("x", a, "_"))
			b = t.Load("x")
			t.Assert(slr.Exists("ta tb", slr.O("x", a, "ta"), slr.O("x", b, "tb"), slr.NotAfter("ta", "tb")))
		})
		p.Conclude(slr.Pure(a <= b, "a ≤ b"))
	}

	// In these executions each value is also its timestamp.
	access := func(kind slr.Kind, v int) slr.Access {
		return slr.Access{Kind: kind, Location: "x", Value: int64(v), Timestamp: v}
	}
	reading := func(a, b int) slr.Execution {
		return slr.Execution{Threads: [][]slr.Access{
			{access(slr.Store, 1), access(slr.Store, 2)},
			{access(slr.Load, a), access(slr.Load, b)},
		}}
	}
	fmt.Println(slr.Check(outline, reading(0, 2), reading(1, 1), reading(1, 2)))
	fmt.Println(slr.Check(outline, reading(2, 1)))
	// Output:
	// <nil>
	// slr: thread 1, step 2: r-rlx fails
	//   needed: a timestamp of at least 2, after O(x, 2, 2)
	//   held:   O(x, 2, 2)
	//   thread 0: [x]rlx := 1 @1; [x]rlx := 2 @2;
	//   thread 1: [x]rlx reads 2 @2; [x]rlx reads 1 @1;
}
