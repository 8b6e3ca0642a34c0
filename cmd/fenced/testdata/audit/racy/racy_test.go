package racy

import (
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/mem"
)

func TestRace(t *testing.T) {
	checker.Explore(t, func() {
		var data mem.Cell[int]
		defer checker.Go(func() { data.Set(1) })()
		mem.Fence(mem.SeqCst)
		data.Set(2)
	})
}
