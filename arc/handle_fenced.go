//go:build fenced

package arc

import (
	"sync/atomic"

	"github.com/fenced-go/fenced/mem"
)

// handle lets the checker tell one owner from another. It outlives Drop, so
// that a later use can still be traced to its value.
type handle[T any] struct {
	shared *shared[T]
	number int64
}

var handles atomic.Int64

func newHandle[T any](s *shared[T]) handle[T] { return handle[T]{s, handles.Add(1)} }

func (h handle[T]) target() *shared[T] { return h.shared }

func (h handle[T]) operand() mem.Operand { return mem.Var(&h.number) }
