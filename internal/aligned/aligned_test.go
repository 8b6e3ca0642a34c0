package aligned

import "testing"

// This can fail only on a 32-bit platform.
func TestInt64WorksAfterANarrowField(t *testing.T) {
	counters := make([]struct {
		_ int32
		n Int64
	}, 4)
	for i := range counters {
		if got := counters[i].n.Inc(); got != 1 {
			t.Fatalf("counter %d is %d", i, got)
		}
	}
}
