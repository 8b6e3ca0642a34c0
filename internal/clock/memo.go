package clock

import (
	"slices"
	"sync/atomic"
)

// Two trees can differ for good in every leaf, as when each of many threads takes
// a lock and later drops a handle. Joining them again and again would be
// quadratic, so an inner node remembers the last few nodes that it was found to
// cover. It keeps their serial numbers, since pointers would keep old trees alive.
//
// An inner node has no times, so that array holds its own number and then theirs.

var serials atomic.Int64

func (n *node) knownToCover(other *node) bool {
	return other.times[0] != 0 && slices.Contains(n.times[1:], other.times[0])
}

func (n *node) noteCovers(other *node) {
	if n == other {
		return
	}
	if other.times[0] == 0 {
		other.times[0] = serials.Add(1)
	}
	copy(n.times[2:], n.times[1:])
	n.times[1] = other.times[0]
}
