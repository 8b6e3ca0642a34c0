package arc

import (
	"golang.org/x/sys/cpu"

	"github.com/fenced-go/fenced/internal/proc"
	"github.com/fenced-go/fenced/mem"
)

// cursor is where one processor starts its searches of a pool. It affects only
// speed: any place would be correct, and goroutines may race on it.
type cursor struct {
	// top is the end of the run of values that this processor has put, which it
	// uses as a stack.
	top mem.Uint32
	// source is where it last found a value of another processor's. Moving top there
	// would make the two share a cache line from then on.
	source mem.Uint32
	_      cpu.CacheLinePad
}

// nearby is the number of places that cover top and its two neighbours.
const nearby = 3

type cursors struct {
	processors proc.Set
	all        []cursor
}

// newCursors spreads the processors evenly over a pool's places.
func newCursors(places int) cursors {
	all := make([]cursor, proc.Count())
	for i := range all {
		// The middle of a processor's part is furthest from its neighbours' lines.
		all[i].top.Store(uint32(places/len(all)*i+places/len(all)/2), mem.Relaxed)
	}
	return cursors{all: all}
}

func (c *cursors) local() *cursor {
	// The checker's model of Pin synchronizes, which would hide a missing order.
	if mem.Checked {
		return &c.all[0]
	}
	number := c.processors.Pin()
	c.processors.Unpin(number)
	if number >= len(c.all) { // GOMAXPROCS has risen
		number %= len(c.all)
	}
	return &c.all[number]
}

// outwards returns start, start+1, start−1, start+2 and so on, around n places.
// Searching both ways keeps a start that a race has left a little off cheap.
func outwards(start, step, n int) int {
	i := start - step/2
	if step%2 == 1 {
		i = start + step/2 + 1
	}
	switch {
	case i < 0:
		return i + n
	case i >= n:
		return i - n
	}
	return i
}
