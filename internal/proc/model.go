//go:build fenced

package proc

import (
	"github.com/fenced-go/fenced/internal/hook"
	"github.com/fenced-go/fenced/mem"
)

const processors = 4

// pinned puts to sleep the goroutines for which no processor may be free, since a
// recording would fill up with their attempts. The checker does not see it.
var pinned = make(chan struct{}, processors)

// Set is a model of the scheduler, in which each processor is a lock. The real
// pin will not do: hooks yield and block, and the checker would not see the order
// that it gives.
//
// Each structure has its own, so that unrelated ones do not synchronize, and
// parallel explorations share nothing. The zero value is ready.
type Set struct {
	taken    [processors]mem.Bool
	portable bool
	pins     mem.Uint32
}

// ModelPortable makes s a model of portable.go instead, whose sync.Pool an
// exploration could not repeat. It must come before the first Pin.
func (s *Set) ModelPortable() { s.portable = true }

// Exclusive reports whether a pinned goroutine has its number to itself.
func (s *Set) Exclusive() bool { return !s.portable }

// Pin takes the first processor that it finds free. An exploration thus sees
// goroutines both follow each other on one processor, and run on different ones.
func (s *Set) Pin() int {
	if s.portable {
		// Each number comes twice, so that some goroutines share one and some do not.
		return int((s.pins.Add(1, mem.Relaxed) - 1) / 2 % processors)
	}
	if !hook.Steered() {
		pinned <- struct{}{}
	}
	for number := 0; ; number = (number + 1) % processors {
		// Acquire: receives what earlier goroutines did on this processor.
		if s.taken[number].CompareAndSwap(false, true, mem.Acquire, mem.Relaxed) {
			return number
		}
	}
}

// Unpin ends the Pin that returned a number.
func (s *Set) Unpin(number int) {
	if s.portable {
		return
	}
	// Release: hands the processor to the next goroutine.
	s.taken[number].Store(false, mem.Release)
	if !hook.Steered() {
		<-pinned
	}
}

// Count is 1, so that every other processor looks like a rise in GOMAXPROCS.
func Count() int { return 1 }
