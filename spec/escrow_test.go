//go:build fenced

package spec_test

import (
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/spec"
)

type parcel struct {
	escrow        *spec.Escrow
	number        int64
	key, contents spec.Predicate
}

// The flag's first state names an escrow that is packed from the start.
var parcelSpec = spec.Define(spec.Definition[*parcel]{
	Name: "toy",
	Allocate: func(a *spec.Allocation) *parcel {
		flag, key, r := a.Atomic("flag"), a.Abstract("key"), a.Abstract("R")
		s := &parcel{number: a.Initial(flag)}
		s.escrow = a.Escrow("E", func(int64) spec.Assertion { return key }, func(int64) spec.Assertion { return r })
		a.Pack(s.escrow, s.number)
		a.Follow(flag, spec.Protocol{
			Precedes: func(earlier, later int64) bool { return earlier <= later },
			Holds:    func(n int64) spec.Assertion { return s.escrow.Packed(n, n+1) },
		})
		s.key = spec.Predicate{Name: "Key", Body: func(int64) spec.Assertion { return spec.Sep(key, spec.AtLeast(flag, s.number)) }}
		s.contents = spec.Predicate{Name: "Contents", Body: func(int64) spec.Assertion { return r }}
		return s
	},
	Zero: func(s *parcel) spec.Assertion { return s.key.Of(0) },
	Triples: map[string]spec.Triple[*parcel]{"Open": {
		Pre: func(s *parcel, _ *spec.Call) spec.Assertion { return s.key.Of(0) },
		Post: func(s *parcel, c *spec.Call) spec.Assertion {
			c.Unpack(s.escrow, s.number)
			return s.contents.Of(0)
		},
	}},
})

func TestAnEscrowPackedAtTheStartOpensInAPostcondition(t *testing.T) {
	open := func(body func(x *toy)) *checker.Report {
		x := new(toy)
		x.flag.Store(7, mem.Relaxed)
		return checktest.Run(t, func() { x.do("Open", func() { body(x) }) }, checker.WithSpecs(parcelSpec))
	}
	checktest.Expect(t, open(func(x *toy) { x.flag.Load(mem.Acquire) }))
	checktest.Expect(t, open(func(x *toy) { x.flag.Load(mem.Relaxed) }), "missing-acquire")
	checktest.Expect(t, open(func(*toy) {}), "missing-resource")
}
