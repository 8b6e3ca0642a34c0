package primitives

import (
	"testing"

	"go.uber.org/atomic"

	"github.com/fenced-go/fenced/faa"
)

func BenchmarkAdd(b *testing.B) {
	b.Run("ours", func(b *testing.B) {
		n := new(faa.Int64)
		for b.Loop() {
			n.Add(1)
		}
		checkCount(b, n.Load())
	})
	b.Run("uber.Int64", func(b *testing.B) {
		n := new(atomic.Int64)
		for b.Loop() {
			n.Add(1)
		}
		checkCount(b, n.Load())
	})
}
