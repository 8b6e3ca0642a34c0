//go:build !fenced && !race && !purego

package builtin_test

import (
	"slices"
	"testing"

	"github.com/fenced-go/fenced/internal/checktest"
)

func TestArcMutants(t *testing.T) {
	for _, m := range []mutant{
		{"Unique that does not acquire", "arc/unique.go",
			[]string{"oneOwner, oneOwner, mem.Acquire", "oneOwner, oneOwner, mem.Relaxed"}, []string{"missing-acquire"}},
		{"Unique that overlooks weak references", "arc/unique.go",
			[]string{"count == oneOwner && s.count.CompareAndSwap(oneOwner, oneOwner,", "owners(count) == 1 && s.count.CompareAndSwap(count, count,"},
			[]string{"false-fact"}},
		{"Upgrade that revives a released value", "arc/weak.go",
			[]string{"case owners(count) <= 0 || weaks(count) <= 0:", "case weaks(count) <= 0:"}, []string{"missing-resource", "false-fact"}},
		{"slot that does not release", "arc/slot.go",
			[]string{"Swap(next, mem.AcqRel)", "Swap(next, mem.Acquire)"}, []string{"missing-release"}},
		{"pool that leaves a block in its place", "arc/pool.go",
			[]string{".Swap(nil, mem.Acquire)", ".Load(mem.Acquire)"}, []string{"missing-resource", "double-release"}},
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
