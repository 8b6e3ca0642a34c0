package main

import (
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/mem"
)

func TestPublish(t *testing.T) { t.Run("a (new) flag", explorePublish) }

func explorePublish(t *testing.T) {
	checker.Explore(t, func() {
		var flag mem.Int64
		var data mem.Cell[int]
		defer checker.Go(func() { data.Set(1); publish(&flag) })()
		if published(&flag) {
			data.Get()
		}
	})
}
