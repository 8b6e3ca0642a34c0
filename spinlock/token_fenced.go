//go:build fenced

package spinlock

import (
	"sync/atomic"

	"github.com/fenced-go/fenced/mem"
)

// token lets the checker tell one share or hold from another. It outlives Drop
// and Unlock, so that a later use can still be traced to its lock.
type token[T any] struct {
	box    *box[T]
	number int64
}

var tokens atomic.Int64

func newToken[T any](b *box[T]) token[T] { return token[T]{b, tokens.Add(1)} }

func (t token[T]) target() *box[T] { return t.box }

func (t token[T]) operand() mem.Operand { return mem.Var(&t.number) }
