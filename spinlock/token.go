//go:build !fenced

package spinlock

import "github.com/fenced-go/fenced/mem"

// token takes no space: only the checker tells one share or hold from another.
type token[T any] struct{}

func newToken[T any](*box[T]) token[T] { return token[T]{} }

func (token[T]) target() *box[T] { return nil }

func (token[T]) operand() mem.Operand { return mem.Operand{} }
