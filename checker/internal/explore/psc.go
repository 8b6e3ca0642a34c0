package explore

import (
	"math"
	"slices"

	"github.com/fenced-go/fenced/internal/event"
)

// scChecker decides RC11's axiom that psc is acyclic, from Lahav, Vafeiadis,
// Kang, Hur and Dreyer, "Repairing Sequential Consistency in C/C++11". It keeps
// its storage between checks.
type scChecker struct {
	g     *Graph
	nodes []scNode
	// bounds has, for each fence, one entry for each location.
	bounds []fenceBounds
}

// scNode is a sequentially consistent event.
type scNode struct {
	*Event
	// key orders the accesses of one location as eco does: twice the rank of a
	// write, and one more for its reads.
	key int32
	// next and previous are the nearest events of the thread on another location.
	next, previous *Event
	// earlier is what happens before previous, or before a read unsequenced with it.
	earlier view
	bounds  int
	state   uint8
}

// fenceBounds holds the extreme keys of the accesses that a fence happens
// before, and of those that happen before it.
type fenceBounds struct{ firstAfter, lastBefore, lastWriteBefore int32 }

const (
	unvisited = iota
	onPath
	done
)

func (c *scChecker) consistent(g *Graph) bool {
	c.g, c.nodes, c.bounds = g, c.nodes[:0], c.bounds[:0]
	defer func(mark int) { g.views = g.views[:mark] }(len(g.views))
	for i := range g.locations {
		for n, id := range g.locations[i].writes {
			g.events[id].rank = int32(n + 1)
		}
	}
	for t := range g.threads {
		for _, id := range g.threads[t].events {
			if e := &g.events[id]; e.Order == event.SeqCst {
				c.add(e)
			}
		}
	}
	for i := range c.nodes {
		if c.nodes[i].state == unvisited && c.cycleFrom(&c.nodes[i]) {
			return false
		}
	}
	return true
}

func (c *scChecker) key(e *Event) int32 {
	switch {
	case e.Kind == Write:
		return 2 * e.rank
	case e.From == None:
		return 1
	}
	return 2*c.g.events[e.From].rank + 1
}

func (e *Event) accesses(location int32) bool {
	return (e.Kind == Read || e.Kind == Write) && e.Action.Location == location
}

func (c *scChecker) add(e *Event) {
	g, node := c.g, scNode{Event: e, bounds: len(c.bounds)}
	if e.Kind == Fence {
		for i := range g.locations {
			bounds := fenceBounds{firstAfter: math.MaxInt32}
			c.widen(&bounds, e, g.locations[i].writes)
			bounds.lastWriteBefore = bounds.lastBefore
			c.widen(&bounds, e, g.locations[i].reads)
			c.bounds = append(c.bounds, bounds)
		}
		c.nodes = append(c.nodes, node)
		return
	}
	node.key = c.key(e)
	th := &g.threads[e.Thread]
	for _, id := range th.events[e.Index+1:] {
		if later := &g.events[id]; !later.accesses(e.Action.Location) && g.happensBefore(e, later) {
			node.next = later
			break
		}
	}
	if th.spawn != None {
		node.previous = &g.events[th.spawn]
		node.earlier = node.previous.hb
	}
	for _, id := range slices.Backward(th.events[:e.sequenced()]) {
		if previous := &g.events[id]; !previous.accesses(e.Action.Location) {
			node.previous, node.earlier = previous, previous.hb
			for _, id := range th.events[previous.sequenced():previous.Index] {
				if beside := &g.events[id]; !beside.accesses(e.Action.Location) {
					node.earlier = g.union(node.earlier, beside.hb)
				}
			}
			break
		}
	}
	c.nodes = append(c.nodes, node)
}

// reaches reports whether a.next is, or happens before, b.previous.
func (c *scChecker) reaches(a, b *scNode) bool {
	switch {
	case a.next == nil || b.previous == nil:
		return false
	case a.next.Thread == b.previous.Thread: // which started b's
		return a.next.Index <= b.previous.Index
	}
	return a.next.Index < c.g.count(b.earlier, a.next.Thread)
}

func (c *scChecker) widen(bounds *fenceBounds, fence *Event, accesses []ID) {
	for _, id := range accesses {
		if e := &c.g.events[id]; c.g.happensBefore(fence, e) {
			bounds.firstAfter = min(bounds.firstAfter, c.key(e))
		} else if c.g.happensBefore(e, fence) {
			bounds.lastBefore = max(bounds.lastBefore, c.key(e))
		}
	}
}

func (c *scChecker) cycleFrom(a *scNode) bool {
	a.state = onPath
	for i := range c.nodes {
		if b := &c.nodes[i]; b.state != done && c.edge(a, b) && (b.state == onPath || c.cycleFrom(b)) {
			return true
		}
	}
	a.state = done
	return false
}

// edge is psc. It also has all of hb between a fence and an access, which adds
// no cycle: a path through such an edge has a shortcut from or to the fence.
func (c *scChecker) edge(a, b *scNode) bool {
	g := c.g
	ordered := g.happensBefore(a.Event, b.Event)
	switch {
	case a.Kind != Fence && b.Kind != Fence:
		if a.Action.Location == b.Action.Location && (ordered || b.Kind == Write && a.key < b.key) {
			return true
		}
		return ordered && (a.Thread == b.Thread || c.reaches(a, b))
	case ordered:
		return true
	case b.Kind != Fence:
		return b.Kind == Write && c.bounds[a.bounds+int(b.Action.Location)].firstAfter < b.key
	case a.Kind != Fence:
		return a.key < c.bounds[b.bounds+int(a.Action.Location)].lastWriteBefore
	}
	for l := range g.locations {
		if c.bounds[a.bounds+l].firstAfter < c.bounds[b.bounds+l].lastBefore {
			return true
		}
	}
	return false
}
