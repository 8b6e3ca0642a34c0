// Package workloads is what the runner's tests run.
package workloads

import (
	"testing"
	"time"
)

func sleep(b *testing.B) {
	time.Sleep(time.Duration(b.N) * time.Microsecond)
}

func BenchmarkGood(b *testing.B) {
	b.Run("peer.A", sleep)
	b.Run("ours", func(b *testing.B) {
		sleep(b)
		b.ReportMetric(tag, "tag")
	})
	b.Run("ours.Variant", sleep)
}

func BenchmarkAlone(b *testing.B) { b.Run("ours", sleep) }

func BenchmarkWrong(b *testing.B) {
	b.Run("ours", sleep)
	b.Run("peer", func(b *testing.B) { b.Fatal("lost an item") })
}
