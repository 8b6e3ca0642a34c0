package builtin

import "github.com/fenced-go/fenced/spec"

// spsc follows He, Vafeiadis, Qin and Ferreira, "Reasoning about Fences and
// Relaxed Atomics", section 10.1. Item i lives in slot i mod N.
//
//	CE(i) : escC{i} ⇝ slot(i) ↦1 item i     a filled slot, for the consumer
//	PE(j) : escP{j} ⇝ Uninit(slot(j))       an emptied slot, for the producer
//
//	tail in state i holds protP{i} ∗ ∀k < i. [CE(k)]
//	head in state j holds protC{j} ∗ ∀k < j. [PE(k)]
//
// The paper packs every slot at the start. Here the producer starts out owning
// them, so that a large ring costs no more to check than a small one.
type spsc struct {
	tail, head, seenHead, seenTail, slots spec.Location

	protP, protC, escP, escC *spec.Ghost[spec.TokenSet]
	filled, emptied          *spec.Escrow
	producer, consumer       spec.Predicate

	items fifo
}

func allocateSPSC(a *spec.Allocation) *spsc {
	tokens := func(name string) *spec.Ghost[spec.TokenSet] {
		return spec.NewGhost(a, name, spec.Tokens{}, spec.TokensFrom(0))
	}
	s := &spsc{
		tail: a.Atomic("tail"), head: a.Atomic("head"),
		seenHead: a.Cell("seenHead"), seenTail: a.Cell("seenTail"), slots: a.Cell("slots"),
		protP: tokens("protP"), protC: tokens("protC"), escP: tokens("escP"), escC: tokens("escC"),
	}
	s.filled = a.Escrow("CE", token(s.escC), func(i int64) spec.Assertion {
		return spec.PointsTo(s.slot(i), spec.Whole(), s.items.offered.value)
	})
	s.emptied = a.Escrow("PE", token(s.escP), func(j int64) spec.Assertion { return spec.Uninit(s.slot(j)) })
	a.Follow(s.tail, counting(s.protP, s.filled))
	a.Follow(s.head, counting(s.protC, s.emptied))
	s.producer = spec.Predicate{Name: "Prod", Body: always(s.prod())}
	s.consumer = spec.Predicate{Name: "Cons", Body: always(s.cons())}
	return s
}

func (s *spsc) slot(item int64) spec.Location { return s.slots.At(item % s.slots.Len()) }

func token(g *spec.Ghost[spec.TokenSet]) func(int64) spec.Assertion {
	return func(i int64) spec.Assertion { return g.Own(spec.Token(i)) }
}

// counting is the protocol of an index.
func counting(permits *spec.Ghost[spec.TokenSet], behind *spec.Escrow) spec.Protocol {
	return spec.Protocol{
		Precedes: func(earlier, later int64) bool { return earlier <= later },
		Holds:    func(n int64) spec.Assertion { return spec.Sep(permits.Own(spec.Token(n)), behind.Packed(0, n)) },
	}
}

// prod is Prod(i), where h is the producer's last look at head.
func (s *spsc) prod() spec.Assertion {
	return spec.ExistsState(s.tail, func(i int64) spec.Assertion {
		return spec.ExistsValue(s.seenHead, func(h int64) spec.Assertion {
			return spec.Sep(
				spec.Pure(h <= i && i-h <= s.items.capacity, "the producer is at most the capacity ahead"),
				spec.AtLeast(s.tail, i), s.filled.Packed(0, i), s.protP.Own(spec.TokensFrom(i+1)),
				spec.PointsTo(s.seenHead, spec.Whole(), h), spec.AtLeast(s.head, h), s.emptied.Packed(0, h),
				spec.UninitRange(s.slots, i, s.slots.Len()), s.escP.Own(spec.TokensFrom(max(0, i-s.slots.Len()))),
			)
		})
	})
}

// cons is Cons(j), where t is the consumer's last look at tail.
func (s *spsc) cons() spec.Assertion {
	return spec.ExistsState(s.head, func(j int64) spec.Assertion {
		return spec.ExistsValue(s.seenTail, func(t int64) spec.Assertion {
			return spec.Sep(
				spec.Pure(j <= t, "the consumer is not ahead of the producer"),
				spec.AtLeast(s.head, j), s.emptied.Packed(0, j), s.protC.Own(spec.TokensFrom(j+1)),
				spec.PointsTo(s.seenTail, spec.Whole(), t), spec.AtLeast(s.tail, t), s.filled.Packed(0, t),
				s.escC.Own(spec.TokensFrom(j)),
			)
		})
	})
}

var spscSpec = spec.Define(spec.Definition[*spsc]{
	Name:        "spsc",
	Allocate:    allocateSPSC,
	Constructor: "NewSPSC",
	Triples: map[string]spec.Triple[*spsc]{
		"NewSPSC": {
			Text: "{emp} NewSPSC(n) {p, c. Prod(p, 0) ∗ Cons(c, 0)}",
			Post: func(s *spsc, c *spec.Call) spec.Assertion {
				s.items.capacity = c.Arg(0)
				return spec.Sep(
					spec.Pure(0 < c.Arg(0) && c.Arg(0) <= s.slots.Len(), "there is a slot for each item of the capacity"),
					s.producer.Of(0), s.consumer.Of(0),
				)
			},
		},
		"TryPush": {
			Text: "{Prod(p, i)} p.TryPush(x) {ok. ok ? Prod(p, i+1) ∧ item i is x : Prod(p, i)}",
			Pre: func(s *spsc, c *spec.Call) spec.Assertion {
				s.items.offer(item{c.Arg(0), c.Origin()})
				return s.producer.Of(0)
			},
			Misuse: spec.Fault{Kind: "two-producers", Message: "two goroutines pushed to a single-producer ring at once"},
			Outline: func(s *spsc, step *spec.Step) {
				switch i := s.items.pushed; {
				case step.Writes(s.slot(i)) && i >= s.slots.Len():
					step.Unpack(s.emptied, i-s.slots.Len())
				case step.Writes(s.tail):
					step.Pack(s.filled, i)
				}
			},
			Post: func(s *spsc, c *spec.Call) spec.Assertion {
				i, ok := s.items.pushed, c.Result(0) != 0
				head, looked := c.LastRead(s.head)
				return spec.Sep(
					advanced(c, s.tail, i, ok),
					spec.Pure(ok || looked && i-head == s.items.capacity, "a push fails only after it sees the ring full"),
					s.producer.Of(0), s.items.settle(ok),
				)
			},
		},
		"TryPop": {
			Text:   "{Cons(c, j)} c.TryPop() {x, ok. ok ? Cons(c, j+1) ∧ item j is x : Cons(c, j)}",
			Pre:    func(s *spsc, _ *spec.Call) spec.Assertion { return s.consumer.Of(0) },
			Misuse: spec.Fault{Kind: "two-consumers", Message: "two goroutines popped from a single-consumer ring at once"},
			Outline: func(s *spsc, step *spec.Step) {
				switch j := s.items.popped; {
				case step.Reads(s.slot(j)):
					step.Unpack(s.filled, j)
				case step.Writes(s.head):
					step.Pack(s.emptied, j)
				}
			},
			Post: func(s *spsc, c *spec.Call) spec.Assertion {
				j, ok := s.items.popped, c.Result(1) != 0
				tail, looked := c.LastRead(s.tail)
				inOrder := spec.Pure(looked && tail == j, "a pop fails only after it sees the ring empty")
				if ok {
					inOrder = s.items.pop(item{c.Result(0), c.Origin()})
				}
				return spec.Sep(advanced(c, s.head, j, ok), s.consumer.Of(0), inOrder)
			},
		},
	},
	Final: func(s *spsc) spec.Assertion { return s.items.noneSkipped() },
})

func advanced(c *spec.Call, index spec.Location, from int64, ok bool) spec.Assertion {
	to, writes := c.LastWrite(index)
	return spec.Pure(ok && writes == 1 && to == from+1 || !ok && writes == 0,
		"a call moves its index on by one if it succeeds, and otherwise leaves it")
}
