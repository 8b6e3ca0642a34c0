package builtin

import "github.com/fenced-go/fenced/spec"

var spscSpec = spec.Define(spec.Definition[*spsc]{
	Name:        "spsc",
	Allocate:    allocateSPSC,
	Constructor: "NewSPSC",
	Triples: map[string]spec.Triple[*spsc]{
		"NewSPSC": {
			Text: "{emp} NewSPSC(n) {p, c. Prod(p, 0) ∗ Cons(c, 0) ∗ □Ring}",
			Post: func(s *spsc, c *spec.Call) spec.Assertion {
				s.items.capacity = min(max(c.Arg(0), 0), s.slots.Len())
				return spec.Sep(
					spec.Pure(0 < c.Arg(0) && c.Arg(0) <= s.slots.Len(), "there is a slot for each item of the capacity"),
					s.producer.Of(0), s.consumer.Of(0), s.ring.Of(0),
				)
			},
		},
		"Close": {
			Text: "{□Ring} p.Close() {closed ⊒ 1}",
			Pre:  func(s *spsc, _ *spec.Call) spec.Assertion { return s.ring.Borrow(0) },
			Post: func(s *spsc, _ *spec.Call) spec.Assertion { return spec.AtLeast(s.closed, 1) },
		},
		"Len": {
			Text: "{□Ring} c.Len() {n. 0 ≤ n ≤ capacity}",
			Pre:  func(s *spsc, _ *spec.Call) spec.Assertion { return s.ring.Borrow(0) },
			Post: func(s *spsc, c *spec.Call) spec.Assertion {
				return spec.Pure(0 <= c.Result(0) && c.Result(0) <= s.items.capacity, "the length is from 0 to the capacity")
			},
		},

		"TryPush": spscPush(false, "{Prod(p, i)} p.TryPush(x) {ok. ok ? Prod(p, i+1) ∧ item i is x : Prod(p, i)}"),
		"Push":    spscPush(false, "{Prod(p, i)} p.Push(ctx, x) {err. err = nil ? Prod(p, i+1) ∧ item i is x : Prod(p, i)}"),
		"TryPushBatch": spscPush(true,
			"{Prod(p, i)} p.TryPushBatch(s) {n. Prod(p, i+n) ∧ ∀k < n. item i+k is s[k]}"),
		"Commit": spscPush(true,
			"{Prod(p, i), which lends s} p.Commit(n) {err. err = nil ? Prod(p, i+n) ∧ ∀k < n. item i+k is s[k] : Prod(p, i)}"),
		"TryReserve": spscReserve(),
		"awaitRoom":  spscProducer("{Prod(p, i)} p.awaitRoom(ctx) {Prod(p, i)}"),

		"TryPop": spscPop(false, "{Cons(c, j)} c.TryPop() {x, ok. ok ? Cons(c, j+1) ∧ item j is x : Cons(c, j)}"),
		"Pop":    spscPop(false, "{Cons(c, j)} c.Pop(ctx) {x, err. err = nil ? Cons(c, j+1) ∧ item j is x : Cons(c, j)}"),
		"TryPopBatch": spscPop(true,
			"{Cons(c, j)} c.TryPopBatch(s) {n. Cons(c, j+n) ∧ ∀k < n. item j+k is s[k]}"),
		"Discard":    spscPop(true, "{Cons(c, j), which lends s ∧ n ≤ len(s)} c.Discard(n) {Cons(c, j+n)}"),
		"TryPeek":    spscPeek(),
		"awaitItems": spscConsumer("{Cons(c, j)} c.awaitItems(ctx) {Cons(c, j)}"),
	},
	Final: func(s *spsc) spec.Assertion { return s.items.noneSkipped() },
})

type spscTriple = spec.Triple[*spsc]

// spscProducer is an operation of the producer that changes nothing. The others
// build on it.
func spscProducer(text string) spscTriple {
	prod := func(s *spsc, _ *spec.Call) spec.Assertion {
		s.pushing.accesses, s.items.offers = 0, s.items.offers[:0]
		return s.producer.Of(0)
	}
	return spscTriple{
		Text: text, Pre: prod, Post: prod,
		Misuse: spec.Fault{Kind: "two-producers", Message: "two goroutines pushed to a single-producer ring at once"},
	}
}

// spscConsumer is spscProducer for the consumer.
func spscConsumer(text string) spscTriple {
	cons := func(s *spsc, _ *spec.Call) spec.Assertion {
		s.popping.accesses, s.popping.wanted = 0, 0
		return s.consumer.Of(0)
	}
	return spscTriple{
		Text: text, Pre: cons, Post: cons,
		Misuse: spec.Fault{Kind: "two-consumers", Message: "two goroutines popped from a single-consumer ring at once"},
	}
}

func spscPush(batch bool, text string) spscTriple {
	t := spscProducer(text)
	t.Pre = func(s *spsc, c *spec.Call) spec.Assertion {
		s.pushing.accesses, s.pushing.wanted = 0, 1
		if !batch {
			s.items.offers = append(s.items.offers[:0], item{value: c.Arg(0), call: c.Origin()})
			return s.producer.Of(0)
		}
		s.pushing.wanted, s.items.offers = c.Arg(0), s.items.offers[:0]
		for k := range min(c.Arg(0), s.items.capacity) {
			s.items.offers = append(s.items.offers, batchItem(c, c.Arg, k))
		}
		return s.producer.Of(0)
	}
	t.Outline = (*spsc).outlinePush
	t.Post = func(s *spsc, c *spec.Call) spec.Assertion { return s.pushed(c, c.Result(0)) }
	return t
}

func spscPop(batch bool, text string) spscTriple {
	t := spscConsumer(text)
	t.Pre = func(s *spsc, c *spec.Call) spec.Assertion {
		if s.popping.accesses, s.popping.wanted = 0, 1; batch {
			s.popping.wanted = c.Arg(0)
		}
		return s.consumer.Of(0)
	}
	t.Outline = (*spsc).outlinePop
	t.Post = func(s *spsc, c *spec.Call) spec.Assertion {
		if batch {
			return s.popped(c, c.Result(0), func(k int64) item { return batchItem(c, c.Result, k) })
		}
		return s.popped(c, c.Result(1), func(int64) item { return item{value: c.Result(0), call: c.Origin()} })
	}
	return t
}

func spscReserve() spscTriple {
	t := spscProducer("{Prod(p, i)} p.TryReserve(n) {s. Prod(p, i), which lends slots i to i+len(s)}")
	t.Outline = (*spsc).outlineReserve
	t.Post = func(s *spsc, c *spec.Call) spec.Assertion {
		n := c.Result(0)
		return spec.Sep(
			spec.Pure(n > 0 || s.sawNoRoom(c, 0), "a reservation fails only after it sees the ring full or closed"),
			spec.Pure(n <= c.Arg(0) && s.pushing.index+n <= s.pushing.unpacked, "the producer owns the slots that it lends"),
			s.producer.Of(0),
		)
	}
	return t
}

func spscPeek() spscTriple {
	t := spscConsumer("{Cons(c, j)} c.TryPeek(n) {s. Cons(c, j), which lends s ∧ ∀k < len(s). item j+k is s[k]}")
	t.Outline = (*spsc).outlinePeek
	t.Post = func(s *spsc, c *spec.Call) spec.Assertion {
		n := c.Result(0)
		return spec.Sep(
			spec.Pure(n > 0 || s.sawNoItems(c, 0), "a peek fails only after it sees the ring empty"),
			spec.Pure(n <= c.Arg(0) && s.popping.index+n <= s.popping.unpacked, "the consumer owns the slots that it lends"),
			s.consumer.Of(0),
		)
	}
	return t
}

// batchItem is item k of a batch whose operands are a count and its first items.
func batchItem(c *spec.Call, operand func(int) int64, k int64) item {
	if k >= spscShown {
		return item{call: c.Origin(), unseen: true}
	}
	return item{value: operand(int(k) + 1), call: c.Origin()}
}

// pushed is the postcondition of a call that says it accepted n items.
func (s *spsc) pushed(c *spec.Call, n int64) spec.Assertion {
	if n < 0 || n > int64(len(s.items.offers)) {
		return spec.Pure(false, "a push accepts no more than it was given, and than the ring holds")
	}
	end := &s.pushing
	to, writes := c.LastWrite(s.tail)
	verdict, _ := c.LastRead(s.verdict)
	// A push that loses the race with Close has moved tail for nothing.
	refused := n == 0 && writes == 1 && verdict == spscDrained
	complete := spec.Pure(n == end.wanted || s.sawNoRoom(c, n), "a push stops short only after it sees the ring full or closed")
	moved := spec.If(!refused, advanced(c, s.tail, end.index, n))
	if writes > 0 {
		end.index = to
	}
	settled := s.items.settle(int(n), s.popping.wanted)
	return spec.Sep(moved, complete, s.producer.Of(0), settled, s.noneStranded())
}

// popped is the postcondition of a call that says it removed n items.
func (s *spsc) popped(c *spec.Call, n int64, result func(k int64) item) spec.Assertion {
	end := &s.popping
	if n < 0 || n > min(end.wanted, s.items.capacity) {
		return spec.Pure(false, "a pop returns no more than was asked for, and than the ring holds")
	}
	facts := []spec.Assertion{
		advanced(c, s.head, end.index, n), s.consumer.Of(0),
		spec.Pure(n == end.wanted || s.sawNoItems(c, n), "a pop stops short only after it sees the ring empty"),
		spec.Pure(n == 0 || !s.ended, "no item follows the end of a closed ring"),
	}
	for k := range n {
		facts = append(facts, s.items.pop(result(k)))
	}
	if closed, _ := c.LastRead(s.closed); closed != 0 && n == 0 && end.wanted > 0 {
		s.ended = true
	}
	end.index, end.wanted = end.index+n, 0
	return spec.Sep(append(facts, s.noneStranded())...)
}

// sawNoRoom reports whether a call saw the ring closed, or with room for just n.
func (s *spsc) sawNoRoom(c *spec.Call, n int64) bool {
	closed, _ := c.LastRead(s.closed)
	head, looked := c.LastRead(s.head)
	return closed != 0 || looked && s.pushing.index+n-head == s.items.capacity
}

// sawNoItems reports whether a call saw the ring drained, or with just n items.
func (s *spsc) sawNoItems(c *spec.Call, n int64) bool {
	verdict, _ := c.LastRead(s.verdict)
	tail, looked := c.LastRead(s.tail)
	return verdict == spscDrained || looked && tail == s.popping.index+n
}

// noneStranded is the promise of Close: what was accepted can be popped.
func (s *spsc) noneStranded() spec.Assertion {
	if !s.ended || len(s.items.waiting) == 0 {
		return spec.Emp()
	}
	oldest := s.items.waiting[0]
	s.items.waiting = nil
	return spec.False(spec.Fault{Kind: "lost-item", Message: "an item was accepted, but the consumer found the ring closed and drained"}, oldest.call)
}

func advanced(c *spec.Call, index spec.Location, from, n int64) spec.Assertion {
	to, writes := c.LastWrite(index)
	return spec.Pure(n > 0 && writes == 1 && to == from+n || n == 0 && writes == 0,
		"a call moves its index on once, by the number of its items, and otherwise leaves it")
}
