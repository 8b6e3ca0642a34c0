package primitives

import (
	"testing"

	"go.uber.org/atomic"

	"github.com/fenced-go/fenced/arc"
)

func BenchmarkArcCloneDrop(b *testing.B) {
	b.Run("ours", func(b *testing.B) {
		a := arc.New(1, nil)
		defer a.Drop()
		for b.Loop() {
			if clone := a.Clone(); clone.Drop() {
				b.Fatal("released with an owner left")
			}
		}
	})
	// A bare count, with none of arc's checks, is the floor.
	b.Run("uber.Int64", func(b *testing.B) {
		owners := atomic.NewInt64(1)
		for b.Loop() {
			if owners.Inc(); owners.Dec() == 0 {
				b.Fatal("released with an owner left")
			}
		}
	})
}
