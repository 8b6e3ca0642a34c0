//go:build fenced

package spec_test

import (
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/spec"
)

func TestACallMayBorrowOneInstanceTwice(t *testing.T) {
	borrowsTwice := spec.Define(spec.Definition[*spec.Predicate]{
		Name: "toy",
		Allocate: func(a *spec.Allocation) *spec.Predicate {
			data := a.Cell("data")
			owns := spec.ExistsValue(data, func(v int64) spec.Assertion { return spec.PointsTo(data, spec.Whole(), v) })
			return &spec.Predicate{Name: "P", Body: func(int64) spec.Assertion { return owns }}
		},
		Zero: func(p *spec.Predicate) spec.Assertion { return p.Of(0) },
		Triples: map[string]spec.Triple[*spec.Predicate]{"Equal": {
			Pre: func(p *spec.Predicate, _ *spec.Call) spec.Assertion { return spec.Sep(p.Borrow(0), p.Borrow(0)) },
		}},
	})
	x := new(toy)
	x.data.Set(1)
	checktest.Expect(t, checktest.Run(t, func() { x.do("Equal", func() { x.data.Set(2) }) }, checker.WithSpecs(borrowsTwice)))
}
