package peers

import (
	"testing"

	"github.com/Workiva/go-datastructures/queue"
	"github.com/puzpuzpuz/xsync/v4"
)

// capacity is that of the rings in the benchmarks.
const capacity = 4096

// accepted counts the pushes before the first refusal, up to a limit.
func accepted(limit int, tryPush func(int) bool) int {
	count := 0
	for count < limit && tryPush(count) {
		count++
	}
	return count
}

func offerTo(ring *queue.RingBuffer) func(int) bool {
	return func(item int) bool {
		ok, err := ring.Offer(item)
		return ok && err == nil
	}
}

// A ring with more room than ours would stall less, and one with less more.
func TestRingsHoldTheBenchmarksCapacityExactly(t *testing.T) {
	for name, tryPush := range map[string]func(int) bool{
		"xsync.SPSCQueue":    xsync.NewSPSCQueue[int](capacity).TryEnqueue,
		"xsync.MPMCQueue":    xsync.NewMPMCQueue[int](capacity).TryEnqueue,
		"Workiva RingBuffer": offerTo(queue.NewRingBuffer(capacity)),
	} {
		if got := accepted(2*capacity, tryPush); got != capacity {
			t.Errorf("%s holds %d items, want %d", name, got, capacity)
		}
	}
}

func TestWorkivaRoundsCapacityUpToAPowerOfTwo(t *testing.T) {
	if got := accepted(100, offerTo(queue.NewRingBuffer(10))); got != 16 {
		t.Errorf("a ring of 10 holds %d items, want 16", got)
	}
}
