//go:build fenced

package spec_test

import (
	"testing"

	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/spec"
)

func TestAForeignResourceNeedsReleaseAndAcquire(t *testing.T) {
	for name, c := range map[string]struct {
		send    mem.StoreOrder
		receive mem.LoadOrder
		passOut int64
		want    []string
	}{
		"both":       {mem.Release, mem.Acquire, 7, nil},
		"no release": {mem.Relaxed, mem.Acquire, 7, []string{"missing-release"}},
		"no acquire": {mem.Release, mem.Relaxed, 7, []string{"missing-acquire"}},
		"wrong key":  {mem.Release, mem.Acquire, 8, []string{"missing-resource"}},
	} {
		t.Run(name, func(t *testing.T) {
			passesItems := toySpec(func(a *spec.Allocation) []step {
				flag, items := a.Atomic("flag"), a.Foreign("ITEM")
				a.ForLoads(flag, func(v int64) spec.Assertion { return spec.If(v != 0, items.Of(v)) })
				a.Establish(flag)
				return []step{
					{name: "a", pre: spec.Rel(flag), outline: func(s *spec.Step) { s.Admit(items, s.New()) }},
					{name: "b", pre: spec.Sep(spec.Acq(flag, 0), spec.Init(flag)), post: items.Of(c.passOut)},
				}
			})
			checktest.Expect(t, checktest.Run(t, func() {
				x := new(toy)
				x.elsewhere("a", func() { x.flag.Store(7, c.send) })
				x.elsewhere("b", func() { x.flag.Load(c.receive) })
			}, passesItems), c.want...)
		})
	}
}
