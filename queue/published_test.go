//go:build fenced

package queue

import (
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
)

// published is the program of the paper's section 10.3, but for the two orders that
// it is given. The paper has both relaxed. Its CAS acquires and releases.
type published struct {
	head, tail mem.Pointer[publishedNode]
	loadLink   mem.LoadOrder  // in findTail
	storeTail  mem.StoreOrder // in tryEnq
	// garbage is what a new node's link holds before it is written.
	garbage *publishedNode
}

type publishedNode struct {
	link mem.Pointer[publishedNode]
	data mem.Cell[int]
}

func (q *published) alloc() *publishedNode {
	n := new(publishedNode)
	if q.garbage != nil {
		n.link.Store(q.garbage, mem.Relaxed)
	}
	n.link.Store(nil, mem.Relaxed)
	return n
}

func (q *published) newBuffer() {
	s := q.alloc()
	mem.Fence(mem.Release)
	q.head.Store(s, mem.Relaxed)
	q.tail.Store(s, mem.Relaxed)
}

// findTail also reports whether it read a link that was not yet initialized.
func (q *published) findTail() (last *publishedNode, garbage bool) {
	n := q.tail.Load(mem.Acquire)
	switch next := n.link.Load(q.loadLink); next {
	case nil:
		return n, false
	case q.garbage:
		return nil, true
	default:
		q.tail.Store(next, mem.Release)
		return nil, false
	}
}

func (q *published) tryEnq(x int) (ok, garbage bool) {
	n := q.alloc()
	n.data.Set(x)
	// The paper repeats findTail without bound. Two rounds reach both faults.
	var last *publishedNode
	for round := 0; round < 2 && last == nil && !garbage; round++ {
		last, garbage = q.findTail()
	}
	if last == nil || !last.link.CompareAndSwap(nil, n, mem.AcqRel, mem.Relaxed) {
		return false, garbage
	}
	q.tail.Store(n, q.storeTail)
	return true, false
}

func (q *published) tryDeq() int {
	s := q.head.Load(mem.Acquire)
	n := s.link.Load(mem.Relaxed)
	if n == nil {
		return 0
	}
	mem.Fence(mem.Acquire)
	if !q.head.CompareAndSwap(s, n, mem.AcqRel, mem.Relaxed) {
		return 0
	}
	return n.data.Get()
}

func TestThePublishedOrdersFailAndBothMustBeStronger(t *testing.T) {
	for _, c := range []struct {
		name                        string
		loadLink                    mem.LoadOrder
		storeTail                   mem.StoreOrder
		readsGarbage, missesOwnItem bool
	}{
		{"as published", mem.Relaxed, mem.Relaxed, true, true},
		{"only the load acquires", mem.Acquire, mem.Relaxed, true, true},
		{"only the store releases", mem.Relaxed, mem.Release, true, false},
		{"both", mem.Acquire, mem.Release, false, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			var readsGarbage, missesOwnItem bool
			checker.Explore(t, func() {
				q := &published{loadLink: c.loadLink, storeTail: c.storeTail, garbage: new(publishedNode)}
				q.newBuffer()
				var garbage bool
				checktest.All(func() { q.tryEnq(1) }, func() { _, garbage = q.tryEnq(2) })
				readsGarbage = readsGarbage || garbage
			})
			checker.Explore(t, func() {
				q := &published{loadLink: c.loadLink, storeTail: c.storeTail}
				q.newBuffer()
				var missed bool
				checktest.All(func() { q.tryEnq(1) }, func() { q.findTail() }, func() {
					ok, _ := q.tryEnq(2)
					missed = ok && q.tryDeq() == 0
				})
				missesOwnItem = missesOwnItem || missed
			})
			if readsGarbage != c.readsGarbage || missesOwnItem != c.missesOwnItem {
				t.Errorf("a push reads an uninitialized link: %t; the only pop finds nothing after its own push: %t; want %t, %t",
					readsGarbage, missesOwnItem, c.readsGarbage, c.missesOwnItem)
			}
		})
	}
}
