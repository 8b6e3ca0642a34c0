package builtin

import (
	"container/list"

	"github.com/fenced-go/fenced/spec"
)

// queue follows He, Vafeiadis, Qin and Ferreira, "Reasoning about Fences and Relaxed
// Atomics", section 10.3: a push gives up a node, and the update that makes that
// node the head wins it, once.
//
//	Queue(q) = U(head) ∗ U(tail)
//
// A spec governs a fixed set of fields, so the nodes are ghost state here. Their
// cells are checked for races and for a second Take, as any cell is.
type queue struct {
	head  spec.Location
	queue spec.Predicate

	// nodes has those that no pop has won, by address.
	nodes map[int64]*queueNode
	// accepted has those of them whose push has returned, in that order.
	accepted list.List
	// held has the node of each call in progress, whose address may be in use again.
	held map[*spec.Call]*queueNode
	// passed is a node that a later one overtook: lost, unless it turns up.
	passed *queueNode
}

type queueNode struct {
	item
	pushed   spec.Past
	accepted *list.Element
	// ahead has nodes whose push happens before this one's.
	ahead       []*queueNode
	won, passed bool
}

// queueLookBack bounds the earlier pushes that one is compared with. The rest of
// the order follows from theirs.
const queueLookBack = 16

func allocateQueue(a *spec.Allocation) *queue {
	s := &queue{head: a.Atomic("head"), nodes: map[int64]*queueNode{}, held: map[*spec.Call]*queueNode{}}
	tail := a.Atomic("tail")
	a.ForUpdates(s.head, always(spec.Emp()))
	a.ForUpdates(tail, always(spec.Emp()))
	s.queue = spec.Predicate{Name: "Queue", Duplicable: true, Body: always(spec.Sep(spec.U(s.head), spec.U(tail)))}
	return s
}

func (s *queue) offer(c *spec.Call) {
	n := &queueNode{item: item{value: c.Arg(0), call: c.Origin()}}
	for e, i := s.accepted.Back(), 0; e != nil && i < queueLookBack; e, i = e.Prev(), i+1 {
		if earlier := e.Value.(*queueNode); earlier.pushed.Precedes(c) {
			n.ahead = append(n.ahead, earlier)
		}
	}
	s.nodes[c.Arg(1)], s.held[c] = n, n
}

func (s *queue) accept(c *spec.Call) {
	n := s.held[c]
	delete(s.held, c)
	if !n.won {
		n.pushed.Add(c)
		n.accepted = s.accepted.PushBack(n)
	}
}

func (s *queue) withdraw(n *queueNode) {
	if n.accepted != nil {
		s.accepted.Remove(n.accepted)
		n.accepted = nil
	}
}

// win gives a pop the node that it makes the head.
func (s *queue) win(c *spec.Call, address int64) {
	n := s.nodes[address]
	if s.held[c] = n; n == nil {
		return
	}
	delete(s.nodes, address)
	s.withdraw(n)
	for _, earlier := range n.ahead {
		if !earlier.won {
			s.withdraw(earlier)
			if earlier.passed = true; s.passed == nil || s.passed.won {
				s.passed = earlier
			}
		}
	}
	n.won, n.ahead = true, nil
}

func (s *queue) popped(c *spec.Call) spec.Assertion {
	n := s.held[c]
	delete(s.held, c)
	_, writes := c.LastWrite(s.head)
	switch ok := c.Result(1) != 0; {
	case writes > 1, !ok && writes > 0:
		return spec.False(spec.Fault{Kind: "lost-item", Message: "a pop unlinked an item that it did not return"})
	case !ok:
		return s.empty(c)
	case n == nil:
		return spec.False(spec.Fault{Kind: "duplicated-item", Message: "a pop returned an item without winning its node"})
	case n.value != c.Result(0):
		return spec.False(spec.Fault{Kind: "wrong-item", Message: "a pop returned something other than its node's item"}, n.call)
	case n.passed:
		return spec.False(spec.Fault{Kind: "reordered-item", Message: "an item was popped after one that was pushed later"}, n.call)
	}
	return spec.Pure(c.Updated(s.head), "a pop moves the head by a read-modify-write")
}

// empty is the fact that every push which happens before c has had its node won.
func (s *queue) empty(c *spec.Call) spec.Assertion {
	for e := s.accepted.Front(); e != nil; e = e.Next() {
		if n := e.Value.(*queueNode); n.pushed.Precedes(c) {
			return spec.False(spec.Fault{Kind: "false-empty", Message: "a pop found nothing, although an earlier push's item was never popped"}, n.call)
		}
	}
	return nil
}

var queueSpec = spec.Define(spec.Definition[*queue]{
	Name:        "queue",
	Allocate:    allocateQueue,
	Constructor: "New",
	Triples: map[string]spec.Triple[*queue]{
		"New": {
			Text: "{emp} New() {q. Queue(q)}",
			Post: func(s *queue, _ *spec.Call) spec.Assertion { return s.queue.Of(0) },
		},
		"Push": {
			Text: "{Queue(q) ∗ P(x)} q.Push(x) {Queue(q)}",
			Pre: func(s *queue, c *spec.Call) spec.Assertion {
				s.offer(c)
				return s.queue.Borrow(0)
			},
			Post: func(s *queue, c *spec.Call) spec.Assertion {
				s.accept(c)
				return nil
			},
		},
		"TryPop": {
			Text: "{Queue(q)} q.TryPop() {x, ok. Queue(q) ∗ (ok ? P(x) : emp)}",
			Pre:  func(s *queue, _ *spec.Call) spec.Assertion { return s.queue.Borrow(0) },
			Outline: func(s *queue, step *spec.Step) {
				if step.Writes(s.head) {
					s.win(step.Call(), step.New())
				}
			},
			Post: (*queue).popped,
		},
	},
	Final: func(s *queue) spec.Assertion {
		if s.passed == nil || s.passed.won {
			return nil
		}
		return spec.False(spec.Fault{Kind: "lost-item", Message: "an item was pushed but never popped, although later ones were"}, s.passed.call)
	},
})
