package spec

import "github.com/fenced-go/fenced/internal/clock"

// Past is a set of points in calls. It lets a fact depend on what happens before
// what, since a weak read need not see a write that is merely earlier in the
// trace. The zero Past is empty.
type Past struct{ points clock.View }

// Add adds the point that c has reached: in a Post, its return.
func (p *Past) Add(c *Call) { p.points = clock.Union(p.points, c.thread.View) }

// Precedes reports whether every point happens before the one that c has reached,
// by synchronization that the trace shows or the checker has assumed.
func (p *Past) Precedes(c *Call) bool { return c.thread.View.Covers(p.points) }
