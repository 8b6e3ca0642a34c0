//go:build fenced

package spec_test

import (
	"slices"
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/spec"
)

func TestPastFollowsHappensBeforeAndNotTheTrace(t *testing.T) {
	var answers []bool
	asking := spec.Define(spec.Definition[*spec.Past]{
		Name:     "toy",
		Allocate: func(*spec.Allocation) *spec.Past { return new(spec.Past) },
		Triples: map[string]spec.Triple[*spec.Past]{
			"add": {Post: func(p *spec.Past, c *spec.Call) spec.Assertion {
				p.Add(c)
				return nil
			}},
			"ask": {Post: func(p *spec.Past, c *spec.Call) spec.Assertion {
				answers = append(answers, p.Precedes(c))
				return nil
			}},
		},
	})
	checktest.Expect(t, checktest.Run(t, func() {
		var x toy
		var during, after mem.Edge
		ask := func() { x.do("ask", func() {}) }
		ask() // nothing yet
		x.do("add", func() {})
		ask() // its own call
		checktest.Elsewhere(func() {
			x.do("add", during.Release)
			after.Release()
		})
		ask()
		during.Acquire()
		ask() // the return came after that release
		after.Acquire()
		ask()
	}, checker.WithSpecs(asking)))
	if want := []bool{true, true, false, false, true}; !slices.Equal(answers, want) {
		t.Errorf("the answers are %v, want %v", answers, want)
	}
}
