package mem

import (
	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/hook"
)

// Edge tells the checker about synchronization that mem cannot see: a channel,
// a go statement, package sync. Every Release happens before every later
// Acquire of the same Edge.
//
// An Edge synchronizes nothing itself, and the checker takes it on trust. In a
// normal build it has no size and its methods are empty.
type Edge struct {
	at hook.Edge
	_  noCopy
}

// Release goes just before the send, go statement, Unlock or Done.
func (e *Edge) Release() {
	if hook.Enabled {
		hook.Synchronize(&e.at, event.EdgeRelease)
	}
}

// Acquire goes just after the receive, Lock or Wait, or first in the new goroutine.
func (e *Edge) Acquire() {
	if hook.Enabled {
		hook.Synchronize(&e.at, event.EdgeAcquire)
	}
}
