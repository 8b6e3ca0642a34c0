package backoff

import (
	"testing"
	"time"
)

// An uncapped round would lengthen the sleep until the shift overflowed.
func TestSleepStopsGrowingNearAMillisecond(t *testing.T) {
	const firstSleepRound = spinRounds + yieldRounds
	var b Backoff
	for range firstSleepRound + doublings + 3 {
		b.Wait()
	}
	if next := firstSleep << (b.round - firstSleepRound); next != 1024*time.Microsecond {
		t.Fatalf("the next sleep is %v, want 1.024ms", next)
	}
}
