//go:build !fenced && !race && !purego

package builtin_test

import (
	"slices"
	"testing"

	"github.com/fenced-go/fenced/internal/checktest"
)

func TestSPSCMutants(t *testing.T) {
	const batchFile, loanFile = "ringbuffer/spsc_batch.go", "ringbuffer/spsc_loan.go"
	for _, m := range []mutant{
		{"batch that starts again where the storage wraps", batchFile,
			[]string{"items[len(first):]", "items"}, []string{"missing-resource", "duplicated-item"}},
		{"batch that trusts an old look at head", batchFile,
			[]string{"room < uint64(wanted)", "room == 0"}, []string{"false-fact"}},
		{"reservation of slots that are not free", loanFile,
			[]string{"r.room(tail, limit)", "limit"}, []string{"missing-resource"}},
	} {
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			report := m.check(t)
			for _, kind := range m.want {
				if !slices.Contains(checktest.Kinds(report), kind) {
					t.Errorf("no %s in:\n%v", kind, report)
				}
			}
		})
	}
}
