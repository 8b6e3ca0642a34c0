//go:build !fenced && !race && !purego

package builtin_test

import (
	"slices"
	"testing"

	"github.com/fenced-go/fenced/internal/checktest"
)

func TestLockMutants(t *testing.T) {
	const ticketFile, guardedFile = "spinlock/ticket.go", "spinlock/guarded.go"
	for _, m := range []mutant{
		{"ticket lock with a relaxed unlock", ticketFile,
			[]string{"+1, mem.Release)", "+1, mem.Relaxed)"}, []string{"missing-release", "data-race"}},
		{"ticket lock without its fence", ticketFile,
			[]string{"mem.Fence(mem.Acquire)", ""}, []string{"missing-acquire", "data-race"}},
		{"ticket lock whose waiter leaves with its ticket", ticketFile,
			[]string{"t.abandon(ticket)", ""}, []string{"lost-ticket"}},
		{"ticket lock that serves a waiter out of turn", ticketFile,
			[]string{"ticket == turn, nil", "true, nil"}, []string{"missing-resource"}},
		{"guarded data taken with a part share", guardedFile,
			[]string{"!b.shares.CompareAndSwap(1, 0, mem.Relaxed, mem.Relaxed)", "b.shares.Add(-1, mem.Relaxed) < 0"}, []string{"false-fact"}},
		{"guarded data taken without the lock", guardedFile,
			[]string{"g.box = nil\n\tb.lock()", "g.box = nil"}, []string{"missing-resource"}},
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
