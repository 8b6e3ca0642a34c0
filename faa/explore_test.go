//go:build fenced

package faa_test

import (
	"slices"
	"testing"

	"github.com/fenced-go/fenced/faa"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
)

func TestExplore(t *testing.T) { checktest.Explore(t, scenarios) }

func TestOrdersAreNeeded(t *testing.T) {
	checktest.SkipLarge(t)
	checktest.Audit(t, "faa", scenarios)
}

var scenarios = slices.Concat(
	integerScenarios("Int64", faa.NewInt64),
	integerScenarios("Int32", faa.NewInt32),
	integerScenarios("Uint32", faa.NewUint32),
	integerScenarios("Uint64", faa.NewUint64),
	counters(newPinnedCounter).scenarios("Counter"),
	counters(faa.NewPortableCounter).scenarios("portable Counter"),
)

func expectFilled(t testing.TB, parts []mem.Cell[int]) {
	for i := range parts {
		if got := parts[i].Get(); got != i+1 {
			t.Errorf("part %d is %d", i, got)
		}
	}
}
