//go:build !fenced

package arc

import "github.com/fenced-go/fenced/mem"

// handle takes no space: only the checker tells one owner from another.
type handle[T any] struct{}

func newHandle[T any](*shared[T]) handle[T] { return handle[T]{} }

func (handle[T]) target() *shared[T] { return nil }

func (handle[T]) operand() mem.Operand { return mem.Operand{} }
