//go:build !purego && !fenced

package proc

import (
	"runtime"
	_ "unsafe" // for go:linkname
)

// Set is the processors as one structure sees them. The zero value is ready.
type Set struct{}

// Exclusive reports whether a pinned goroutine has its number to itself.
func (*Set) Exclusive() bool { return true }

// Pin switches preemption off, as sync.Pool does, and returns the processor's number.
func (*Set) Pin() int { return procPin() }

// Unpin ends the Pin that returned a number.
func (*Set) Unpin(int) { procUnpin() }

// Count is how many processors there are for now. Pin may return any number.
func Count() int { return runtime.GOMAXPROCS(0) }

// The runtime keeps these two for other packages; see go.dev/issue/67401.

//go:linkname procPin runtime.procPin
func procPin() int

//go:linkname procUnpin runtime.procUnpin
func procUnpin()
