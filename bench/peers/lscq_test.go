//go:build amd64 || arm64

// lscq needs a 128-bit compare-and-swap, and builds nowhere else.

package peers

import (
	"testing"

	"github.com/bytedance/gopkg/collection/lscq"
)

// That makes it a peer of package queue: beside a ring it never waits for room.
func TestLSCQIsUnbounded(t *testing.T) {
	const items = 200_000 // several of its segments
	q := lscq.NewUint64()
	if got := accepted(items, func(item int) bool { return q.Enqueue(uint64(item)) }); got != items {
		t.Fatalf("took %d of %d items", got, items)
	}
	for want := range uint64(items) {
		if got, ok := q.Dequeue(); !ok || got != want {
			t.Fatalf("dequeued %d, %t; want %d", got, ok, want)
		}
	}
}
