//go:build !race && !purego && !fenced

package buildtest

import (
	"strings"
	"testing"
)

func TestVetReportsCopiesOfLocks(t *testing.T) {
	output, _ := tryGo(t, "vet", "-copylocks", "./testdata/copies")
	want := []string{
		"copies lock value to copied: " + module + "spinlock.Mutex",
		"copies lock value to copied: " + module + "spinlock.Ticket",
		"passMutex passes lock by value",
		"passTicketInside passes lock by value",
	}
	for _, report := range want {
		if !strings.Contains(output, report) {
			t.Errorf("no %q in:\n%s", report, output)
		}
	}
	if reports := strings.Count(output, "copies.go:"); reports != len(want) {
		t.Errorf("%d reports, want %d:\n%s", reports, len(want), output)
	}
}
