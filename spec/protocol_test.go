package spec_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/spec"
)

// rising has one operation, which may store any value that keeps x from falling.
var rising = spec.Define(spec.Definition[*spec.Predicate]{
	Name: "rising",
	Allocate: func(a *spec.Allocation) *spec.Predicate {
		x := a.Atomic("x")
		a.Follow(x, spec.Protocol{Precedes: func(earlier, later int64) bool { return earlier <= later }})
		return &spec.Predicate{Name: "Seen", Duplicable: true, Body: func(int64) spec.Assertion { return spec.AtLeast(x, 0) }}
	},
	Zero: func(seen *spec.Predicate) spec.Assertion { return seen.Of(0) },
	Triples: map[string]spec.Triple[*spec.Predicate]{
		"Store": {Pre: func(seen *spec.Predicate, _ *spec.Call) spec.Assertion { return seen.Borrow(0) }},
	},
})

func TestAnInsertedWriteMustPrecedeTheStateAfterIt(t *testing.T) {
	type store struct{ value, after int }
	for _, c := range []struct {
		stores []store
		want   checker.Verdict
	}{
		{[]store{{2, 0}, {1, 0}}, checker.Holds},
		{[]store{{1, 0}, {2, 0}}, checker.Violated},
		{[]store{{3, 0}, {1, 0}, {2, 2}, {4, 1}}, checker.Holds},
		{[]store{{3, 0}, {1, 0}, {4, 2}}, checker.Violated},
		{[]store{{3, 0}, {1, 0}, {2, 0}}, checker.Violated},
	} {
		lines := []string{
			`{"format":"fenced-trace","version":1}`, `{"e":"site","id":1,"name":"x.go","line":1}`,
			`{"e":"object","id":1,"name":"rising"}`, `{"e":"atomic","id":2,"val":0,"of":1,"name":"x"}`,
		}
		for i, s := range c.stores {
			lines = append(lines,
				fmt.Sprintf(`{"e":"call","t":%d,"id":1,"name":"Store","at":1}`, i+1),
				fmt.Sprintf(`{"e":"write","t":%d,"id":2,"ord":"rlx","val":%d,"w":%[1]d,"after":%[3]d,"at":1}`, i+1, s.value, s.after),
				fmt.Sprintf(`{"e":"return","t":%d}`, i+1))
		}
		text := strings.Join(append(lines, `{"e":"end"}`), "\n")
		report, err := checker.Replay("rising", strings.NewReader(text), checker.WithSpecs(rising))
		if err != nil {
			t.Fatal(err)
		}
		if report.Verdict != c.want || c.want == checker.Violated && report.Violations[0].Kind != "protocol" {
			t.Errorf("stores %v: want %v, got:\n%v", c.stores, c.want, report)
		}
	}
}
