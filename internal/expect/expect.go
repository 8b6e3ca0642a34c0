// Package expect holds the assertions that the tests of mem and the primitives
// share. Only tests import it.
//
// Two prefixes mark the tests that break a spec on purpose: TestMisuse for a
// forbidden call, and TestPreset for a state written behind a primitive's back.
package expect

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/mem"
)

// Equal stops the test unless got is want.
func Equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s = %v, want %v", what, got, want)
	}
}

// Panic stops the test unless call panics with a message that contains cause.
func Panic(t *testing.T, cause string, call func()) {
	t.Helper()
	message, panicked := recovered(call)
	if !panicked {
		t.Fatalf("no panic, want one that says %q", cause)
	}
	if !strings.Contains(message, cause) {
		t.Fatalf("panic says %q, want %q", message, cause)
	}
}

func recovered(call func()) (message string, panicked bool) {
	defer func() {
		if value := recover(); value != nil {
			message, panicked = fmt.Sprint(value), true
		}
	}()
	call()
	return "", false
}

// Allocations stops the test unless call allocates exactly want times.
func Allocations(t *testing.T, want float64, call func()) {
	t.Helper()
	if mem.Checked {
		t.Skip("hooks allocate")
	}
	Equal(t, "allocations", testing.AllocsPerRun(100, call), want)
}

// Rounds scales the length of a stress test to the build, since an access with
// hooks costs about a hundred bare ones.
func Rounds(bare int) int {
	if mem.Checked || testing.Short() {
		return bare / 50
	}
	return bare
}
