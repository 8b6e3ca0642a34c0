package ringbuffer

import (
	"reflect"
	"unsafe"

	"github.com/fenced-go/fenced/mem"
)

// In a normal build a run of cells is a []T, and moves with one copy. In a checked
// build each cell has a header, and is accessed alone so that the checker sees it.

// run returns the slots of n items from a count on, or those before the storage ends.
func (r *spsc[T]) run(count uint64, n int) []mem.Cell[T] {
	rest := r.slots[count&uint64(len(r.slots)-1):]
	return rest[:min(n, len(rest))]
}

// bare is for normal builds only.
func bare[T any](slots []mem.Cell[T]) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(slots))), len(slots))
}

func fillSlots[T any](slots []mem.Cell[T], items []T) {
	if !mem.Checked {
		copy(bare(slots), items)
		return
	}
	for i := range slots {
		slots[i].Set(items[i])
	}
}

// drain empties slots, into dst as far as it goes.
func (r *spsc[T]) drain(dst []T, slots []mem.Cell[T]) {
	if !mem.Checked {
		if copy(dst, bare(slots)); r.scrub {
			clear(bare(slots))
		}
		return
	}
	for i := range slots {
		if item := slots[i].Take(); i < len(dst) {
			dst[i] = item
		}
	}
}

// lendEmpty returns slots for the caller to write. A checked build lends a stand-in,
// and writes each slot now and again at the commit: the two ends of the time in
// which the caller might.
func lendEmpty[T any](slots []mem.Cell[T]) []T {
	if !mem.Checked {
		return bare(slots)
	}
	items := make([]T, len(slots))
	for i := range slots {
		slots[i].Set(items[i])
		slots[i].Take()
	}
	return items
}

// lendFilled is lendEmpty for slots that the caller reads.
func lendFilled[T any](slots []mem.Cell[T]) []T {
	if !mem.Checked {
		return bare(slots)
	}
	items := make([]T, len(slots))
	for i := range slots {
		items[i] = slots[i].Get()
	}
	return items
}

// hasPointers reports whether a value of type t can keep anything alive. If not,
// the consumer need not write to slots, which would take their cache lines over.
func hasPointers(t reflect.Type) bool {
	switch kind := t.Kind(); kind {
	case reflect.Array:
		return hasPointers(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			if hasPointers(field.Type) {
				return true
			}
		}
		return false
	default:
		return kind > reflect.Complex128 // the kinds up to there are bools and numbers
	}
}
