//go:build fenced

package spec_test

import (
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/spec"
)

type shelf struct {
	places []shelfPlace `fenced:"places"`
}

type shelfPlace struct {
	_     int64
	ready mem.Bool      `fenced:"ready"`
	item  mem.Cell[int] `fenced:"item"`
}

type shelfState struct {
	ready, items spec.Location
	stocked      *spec.Escrow
	put, take    spec.Predicate
}

// shelfLength is more than a protocol can govern. Only the last place is used.
const shelfLength = 5000

var shelfSpec = spec.Define(spec.Definition[*shelfState]{
	Name: "shelf",
	Allocate: func(a *spec.Allocation) *shelfState {
		s, key := &shelfState{ready: a.Atomic("places.ready"), items: a.Cell("places.item")}, a.Abstract("key")
		s.stocked = a.Escrow("stocked", func(int64) spec.Assertion { return key },
			func(i int64) spec.Assertion { return spec.PointsTo(s.items.At(i), spec.Whole(), 7) })
		a.ForAnyLoad(s.ready, func(i, ready int64) spec.Assertion { return spec.If(ready != 0, s.stocked.Packed(i, i+1)) })
		s.put = spec.Predicate{Name: "Put", Body: func(int64) spec.Assertion { return spec.UninitRange(s.items, 0, shelfLength) }}
		s.take = spec.Predicate{Name: "Take", Body: func(int64) spec.Assertion { return key }}
		return s
	},
	Zero: func(s *shelfState) spec.Assertion { return spec.Sep(s.put.Of(0), s.take.Of(0)) },
	Triples: map[string]spec.Triple[*shelfState]{
		"put": {
			Pre: func(s *shelfState, _ *spec.Call) spec.Assertion { return s.put.Of(0) },
			Outline: func(s *shelfState, step *spec.Step) {
				if step.Writes(s.ready.At(step.Location().Index())) {
					step.Pack(s.stocked, shelfLength-1)
				}
			},
			Post: func(s *shelfState, _ *spec.Call) spec.Assertion { return spec.UninitRange(s.items, 0, shelfLength-1) },
		},
		"take": {
			Pre: func(s *shelfState, _ *spec.Call) spec.Assertion { return s.take.Of(0) },
			Outline: func(s *shelfState, step *spec.Step) {
				if step.Reads(s.items.At(shelfLength - 1)) {
					step.Unpack(s.stocked, shelfLength-1)
				}
			},
			Post: func(s *shelfState, _ *spec.Call) spec.Assertion { return spec.Uninit(s.items.At(shelfLength - 1)) },
		},
	},
})

func TestAnyLoadLearnsTheInvariantOfItsElement(t *testing.T) {
	const last = shelfLength - 1
	for _, c := range []struct {
		stored, loaded int
		store          mem.StoreOrder
		load           mem.LoadOrder
		want           []string
	}{
		{last, last, mem.Release, mem.Acquire, nil},
		{last, last, mem.Relaxed, mem.Acquire, []string{"missing-release", "data-race"}},
		{last, last, mem.Release, mem.Relaxed, []string{"missing-acquire", "data-race"}},
		{last, 0, mem.Release, mem.Acquire, []string{"missing-resource", "data-race"}},
		{0, 0, mem.Release, mem.Acquire, []string{"missing-resource"}},
	} {
		checktest.Expect(t, checktest.Run(t, func() {
			x := &shelf{make([]shelfPlace, shelfLength)}
			checktest.Elsewhere(func() {
				defer mem.Begin(x, "shelf", "put").End()
				x.places[last].item.Set(7)
				x.places[c.stored].ready.Store(true, c.store)
			})
			defer mem.Begin(x, "shelf", "take").End()
			x.places[c.loaded].ready.Load(c.load)
			x.places[last].item.Take()
		}, checker.WithSpecs(shelfSpec)), c.want...)
	}
}
