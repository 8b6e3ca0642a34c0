// Package box has only orders that are needed, or stay.
package box

import "github.com/fenced-go/fenced/mem"

type Box struct {
	full mem.Bool
	item mem.Cell[int]
}

func (b *Box) Put(item int) {
	b.item.Set(item)
	b.full.Store(true, mem.Release)
}

func (b *Box) Take() (item int, ok bool) {
	if !b.full.Load(mem.Acquire) {
		return 0, false
	}
	return b.item.Get(), true
}

func (b *Box) Full() bool {
	// Stays: callers may rely on it.
	return b.full.Load(mem.Acquire)
}

func Raise(mine, theirs *mem.Bool) (alone bool) {
	mine.Store(true, mem.Relaxed)
	mem.Fence(mem.SeqCst)
	return !theirs.Load(mem.Relaxed)
}
