package ringbuffer

import (
	"reflect"
	"testing"
	"time"
	"unsafe"

	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
)

func TestHasPointers(t *testing.T) {
	for want, values := range map[bool][]any{
		false: {false, 1, uintptr(1), 1i, [2]float32{}, struct{}{}, struct{ a, b [2]byte }{}},
		true:  {"", new(int), []int{}, map[int]int{}, func() {}, make(chan int), [1]error{}, time.Time{}, unsafe.Pointer(nil)},
	} {
		for _, value := range values {
			expect.Equal(t, reflect.TypeOf(value).String(), hasPointers(reflect.TypeOf(value)), want)
		}
	}
}

func TestABareCellIsItsValue(t *testing.T) {
	if mem.Checked {
		t.Skip("with hooks a cell has a header")
	}
	expect.Equal(t, "size", unsafe.Sizeof(mem.Cell[[3]byte]{}), 3)
	expect.Equal(t, "size of an empty one", unsafe.Sizeof(mem.Cell[struct{}]{}), 0)
}
