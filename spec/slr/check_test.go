package slr

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/spec"
)

// The papers' outlines are tested with the machine, in checker/internal/promising.

var (
	one, half, third = spec.Whole(), spec.Ratio(1, 2), spec.Ratio(1, 3)
	zero             = At(0, "0")
	seenX, seenY     = O("x", 0, "0"), O("y", 0, "0")
)

func execution(threads ...[]Access) Execution {
	return Execution{Initial: map[string]int64{"x": 0, "y": 0}, Threads: threads}
}

// expect checks that the outline holds if want is empty, and otherwise that
// "thread.step rule: needed" starts with want.
func expect(t *testing.T, want string, x Execution, outline func(*Proof)) {
	t.Helper()
	err, got := Check(outline, x), ""
	if e, ok := errors.AsType[*Error](err); ok {
		got = fmt.Sprintf("%d.%d %s: %s", e.Thread, e.Step, e.Rule, e.Needed)
	}
	if (err == nil) != (want == "") || !strings.HasPrefix(got, want) {
		t.Errorf("want %q, but got %v", want, err)
	}
}

// copying returns a thread's body that makes the execution's accesses, and then
// asserts post if there is one.
func copying(post ...Assertion) func(*Thread) {
	return func(t *Thread) {
		for _, a := range t.accesses {
			t.follow(a)
		}
		if post != nil {
			t.Assert(post...)
		}
	}
}

// given returns the outline that has only preconditions.
func given(pres ...Assertion) func(*Proof) {
	return func(p *Proof) {
		for _, pre := range pres {
			p.Thread(pre, copying())
		}
	}
}

func TestNoExecutionIsAFailure(t *testing.T) {
	if err := Check(given()); !errors.Is(err, ErrNoExecution) {
		t.Errorf("error %v, want ErrNoExecution", err)
	}
}

func TestEveryExecutionIsChecked(t *testing.T) {
	good, bad := execution([]Access{{Load, "x", 0, 0}}), execution([]Access{{Load, "x", 9, 0}})
	e, ok := errors.AsType[*Error](Check(given(seenX), good, bad, good))
	if !ok || e.Execution.Threads[0][0].Value != 9 || e.Held != "O(x, 0, 0)" {
		t.Errorf("error %v, want the second execution to fail", e)
	}
}

func TestPreconditionsSplitTheInitialResources(t *testing.T) {
	x := execution(nil, nil, nil)
	expect(t, "", x, given(W(third, "x", zero), W(third, "x"), W(third, "x", zero)))
	expect(t, "", x, given(W(one, "x", zero), seenX, Sep(seenX, nil)))
	expect(t, "2.0 precondition: W^1/3(x, {(0, 0)})", x, given(W(half, "x", zero), W(third, "x", zero), W(third, "x", zero)))
	expect(t, "1.0 precondition: W^1/2(x, {})", x, given(W(half, "x"), W(half, "x"), nil))
	expect(t, "0.0 precondition: W^0(x", x, given(W(spec.Frac{}, "x"), nil, nil))
	expect(t, "0.0 precondition: W^−1(x", x, given(W(spec.Int(-1), "x"), W(spec.Int(2), "x", zero), nil))
	x.Initial["x"] = 5
	expect(t, "1.0 precondition: O(x, 0, 0)", x, given(WList(one, "x", 5), seenX, nil))
}

func TestConclusionsJoinTheThreads(t *testing.T) {
	x := execution([]Access{{Store, "x", 1, 2}}, []Access{{Store, "x", 2, 1}})
	concluding := func(posts ...Assertion) func(*Proof) {
		return func(p *Proof) {
			given(W(half, "x", zero), W(half, "x", zero))(p)
			for _, post := range posts {
				p.Conclude(post)
			}
		}
	}
	expect(t, "", x, concluding(WList(one, "x", 1, 2, 0), O("x", 2, "_")))
	expect(t, "-1.0 postcondition: W^1(x, [1, 0])", x, concluding(WList(one, "x", 1, 0)))
	expect(t, "-1.0 postcondition: O(x, 2, _)", x, concluding(O("x", 1, "_"), O("x", 2, "_")))
}

func TestOutlineMustBeOfTheSameProgram(t *testing.T) {
	x := execution([]Access{{Store, "x", 1, 1}})
	for want, body := range map[string]func(*Thread){
		"0.1 program: the end of the thread": func(*Thread) {},
		"0.1 program: [x]rlx := 2":           func(t *Thread) { t.Store("x", 2) },
		"0.1 program: [y]rlx := 1":           func(t *Thread) { t.Store("y", 1) },
		"0.1 program: [x]rel := 1":           func(t *Thread) { t.StoreRelease("x", 1) },
		"0.2 program: [x]acq": func(t *Thread) {
			for t.Store("x", 1); t.LoadAcquire("x") == 0; {
				t.Assert()
			}
		},
	} {
		expect(t, want, x, func(p *Proof) { p.Thread(WList(one, "x", 0), body) })
	}
	expect(t, "-1.0 program: no more threads", x, given())
	expect(t, "-1.0 program: another thread", x, given(nil, nil))
}

func TestOtherPanicsPassThrough(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "mine" {
			t.Errorf("recovered %v, want the outline's panic", cause)
		}
	}()
	t.Error(Check(func(*Proof) { panic("mine") }, execution()))
}
