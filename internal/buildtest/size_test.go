//go:build !race && !purego && !fenced

package buildtest

import (
	"reflect"
	"testing"

	"github.com/fenced-go/fenced/arc"
	"github.com/fenced-go/fenced/faa"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/spinlock"
)

func expectSameSize[Ours, Bare any](t *testing.T) {
	t.Helper()
	if ours, bare := reflect.TypeFor[Ours](), reflect.TypeFor[Bare](); ours.Size() != bare.Size() {
		t.Errorf("%v takes %d bytes, but %v takes %d", ours, ours.Size(), bare, bare.Size())
	}
}

func TestHooksTakeNoSpace(t *testing.T) {
	expectSameSize[mem.Int32, int32](t)
	expectSameSize[mem.Int64, int64](t)
	expectSameSize[mem.Uint32, uint32](t)
	expectSameSize[mem.Uint64, uint64](t)
	expectSameSize[mem.Bool, uint32](t)
	expectSameSize[mem.Pointer[int], *int](t)
	expectSameSize[mem.Cell[byte], byte](t)
	expectSameSize[mem.Cell[string], string](t)
	expectSameSize[mem.Edge, struct{}](t)
	expectSameSize[arc.Arc[string], *string](t)
	expectSameSize[spinlock.Mutex, [2]uint32](t)
	expectSameSize[spinlock.Guarded[string], *string](t)
	expectSameSize[spinlock.Hold[string], *string](t)
	expectSameSize[faa.Int64, int64](t)
}
