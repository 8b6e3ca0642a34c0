//go:build fenced

package mem_test

import (
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
)

func TestExploreCancellationAgainstUnpark(t *testing.T) {
	var woken, canceled bool
	checker.Explore(t, func() {
		var p mem.Parker
		var data mem.Cell[int]
		ctx, cancel := checktest.WithCancel()
		checktest.All(cancel, func() {
			data.Set(1)
			p.Unpark()
		}, func() {
			if p.ParkContext(ctx) == nil {
				woken = true
			} else {
				canceled = true
				p.Park() // is stuck if giving up took the permit
			}
			data.Get()
		})
	})
	if !woken || !canceled {
		t.Errorf("some execution was woken: %t, canceled: %t", woken, canceled)
	}
}
