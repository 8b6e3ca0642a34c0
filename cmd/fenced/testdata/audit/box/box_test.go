package box_test

import (
	"flag"
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/cmd/fenced/testdata/audit/box"
	"github.com/fenced-go/fenced/mem"
)

var limit = flag.Int64("limit", 100, "on the executions of TestRaise")

func TestPutAndTake(t *testing.T) {
	table := checker.Audit(t, func(t testing.TB) {
		checker.Explore(t, func() {
			var b box.Box
			defer checker.Go(func() { b.Put(1) })()
			b.Take()
		})
	})
	if len(table.Orders) != 2 {
		t.Error(table)
	}
}

func TestFull(t *testing.T) {
	t.Run("a (new) box", func(t *testing.T) {
		checker.Explore(t, func() {
			if new(box.Box).Full() {
				t.Error("it is full")
			}
		})
	})
}

func TestRaise(t *testing.T) {
	bothAlone := false
	checker.Explore(t, func() {
		var a, b mem.Bool
		var first bool
		wait := checker.Go(func() { first = box.Raise(&a, &b) })
		second := box.Raise(&b, &a)
		wait()
		bothAlone = bothAlone || first && second
	}, checker.MaxExecutions(*limit))
	if bothAlone {
		t.Error("both were alone")
	}
}
