package racy

import (
	"sync"
	"testing"

	"github.com/fenced-go/fenced/mem"
)

func TestPassesWithAnUndeclaredJoin(t *testing.T) {
	var cell mem.Cell[int]
	var writer sync.WaitGroup
	writer.Go(func() { cell.Set(1) })
	writer.Wait()
	if got := cell.Get(); got != 1 {
		t.Errorf("got %d", got)
	}
}
