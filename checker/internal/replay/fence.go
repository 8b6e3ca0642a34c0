package replay

import (
	"fmt"

	"github.com/fenced-go/fenced/internal/clock"
	"github.com/fenced-go/fenced/internal/event"
)

// fenceTimes sums up a thread's fences. A call learns of them when it next does
// something, since telling every open call at once would be quadratic where
// calls nest deeply, as in the release of a linked list.
type fenceTimes struct {
	acquire, release int64
	// acquireThenRelease is the last acquire that a release has followed.
	acquireThenRelease int64
}

func (r *Replay) fence(t *thread, e *event.Event) error {
	if e.Order < event.Acquire {
		return fmt.Errorf("a fence cannot have order %q", e.Order)
	}
	r.remember(e, "")
	if e.Order.Acquires() {
		t.View, t.pending = t.View.Acquire(t.pending), clock.View{}
		t.AcquireFences++
		t.fences.acquire = r.events
	}
	if e.Order.Releases() {
		t.released = t.View
		t.ReleaseFences++
		t.fences.release, t.fences.acquireThenRelease = r.events, t.fences.acquire
	}
	return nil
}

// catchUp shows a call the fences that its thread has run since it last looked.
func (c *call) catchUp(t *thread) {
	if t.fences.acquireThenRelease > c.fenced {
		c.frame.Fence(event.Acquire)
	}
	if t.fences.release > c.fenced {
		c.frame.Fence(event.Release)
	}
	if t.fences.acquire > max(c.fenced, t.fences.acquireThenRelease) {
		c.frame.Fence(event.Acquire)
	}
	c.fenced = t.View.Top().Time
}
