//go:build (amd64 || arm64) && !purego

package goroutine

import "testing"

// Recording would still be right without the offset, but several times slower.
func TestThisRuntimeHasTheFastPath(t *testing.T) {
	if _, found := idOffset(); !found {
		t.Error("the ID is not in the searched part of the runtime's g")
	}
	if Current().Descriptor == 0 {
		t.Error("there is no descriptor")
	}
}
