//go:build purego && !fenced

package proc

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Set is the processors as one structure sees them. The zero value is ready.
type Set struct{}

// Exclusive reports whether a pinned goroutine has its number to itself.
func (*Set) Exclusive() bool { return false }

var (
	issued atomic.Uint32
	// A pool tends to give a processor what that processor put in it. The idea is
	// from the Counter of github.com/puzpuzpuz/xsync.
	numbers = sync.Pool{New: func() any { return int(issued.Add(1) % uint32(Count())) }}
)

// Pin returns a number that other processors are unlikely to be using.
func (*Set) Pin() int {
	number := numbers.Get()
	numbers.Put(number)
	return number.(int)
}

// Unpin ends the Pin that returned a number.
func (*Set) Unpin(int) {}

// Count is how many processors there are for now. Pin may return any number.
func Count() int { return runtime.GOMAXPROCS(0) }
