package holds

import (
	"testing"

	"github.com/fenced-go/fenced/faa"
)

// This is recorded even if no test runs.
var start = new(faa.Int64).Add(1)

func TestCounter(t *testing.T) {
	if got := new(faa.Int64).Add(start); got != 1 {
		t.Errorf("got %d", got)
	}
}

func FuzzCounter(f *testing.F) {
	f.Fuzz(func(t *testing.T, delta int64) {
		if got := new(faa.Int64).Add(delta); got != delta {
			t.Errorf("got %d", got)
		}
	})
}
