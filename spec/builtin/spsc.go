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
// them, so that a large ring costs no more to check than a small one. A slot on
// loan stays, unpacked, in the predicate of the end that lent it. The flag closed
// and the verdict each change once, and carry nothing.
type spsc struct {
	tail, head, closed, verdict spec.Location
	seenHead, seenTail, slots   spec.Location

	protP, protC, escP, escC *spec.Ghost[spec.TokenSet]
	filled, emptied          *spec.Escrow
	producer, consumer, ring spec.Predicate

	pushing, popping spscEnd
	items            fifo
	// ended says that the consumer has been told that no item will follow.
	ended bool
}

// spscEnd is where one end's proof stands, in counts of items.
type spscEnd struct {
	index    int64 // at the start of its latest call
	wanted   int64 // by that call
	accesses int64 // that the call has made to slots
	packed   int64 // it has given up the slots below this,
	unpacked int64 // and owns those from there to this
}

const (
	// spscDrained is the verdict by which the consumer ends a closed ring.
	spscDrained = 2
	// spscShown is how many of a batch's items follow its count as operands.
	spscShown = 64
)

func allocateSPSC(a *spec.Allocation) *spsc {
	tokens := func(name string) *spec.Ghost[spec.TokenSet] {
		return spec.NewGhost(a, name, spec.Tokens{}, spec.TokensFrom(0))
	}
	s := &spsc{
		tail: a.Atomic("tail"), head: a.Atomic("head"), closed: a.Atomic("closed"), verdict: a.Atomic("verdict"),
		seenHead: a.Cell("seenHead"), seenTail: a.Cell("seenTail"), slots: a.Cell("slots"),
		protP: tokens("protP"), protC: tokens("protC"), escP: tokens("escP"), escC: tokens("escC"),
	}
	s.pushing.unpacked = s.slots.Len()
	s.filled = a.Escrow("CE", token(s.escC), s.filledSlot)
	s.emptied = a.Escrow("PE", token(s.escP), func(j int64) spec.Assertion { return spec.Uninit(s.slot(j)) })
	a.Follow(s.tail, counting(s.protP, s.filled))
	a.Follow(s.head, counting(s.protC, s.emptied))
	once := spec.Protocol{
		Precedes: func(earlier, later int64) bool { return earlier == 0 || earlier == later },
		Holds:    always(spec.Emp()),
	}
	a.Follow(s.closed, once)
	a.Follow(s.verdict, once)
	s.producer = spec.Predicate{Name: "Prod", Body: always(s.prod())}
	s.consumer = spec.Predicate{Name: "Cons", Body: always(s.cons())}
	s.ring = spec.Predicate{Name: "Ring", Duplicable: true, Body: always(spec.Sep(
		spec.AtLeast(s.tail, 0), spec.AtLeast(s.head, 0), s.mayLookAtFlags(),
	))}
	return s
}

func (s *spsc) slot(item int64) spec.Location { return s.slots.At(item % s.slots.Len()) }

func (s *spsc) mayLookAtFlags() spec.Assertion {
	return spec.Sep(spec.AtLeast(s.closed, 0), spec.AtLeast(s.verdict, 0))
}

// filledSlot is the content of CE(i), which the push in progress packs.
func (s *spsc) filledSlot(i int64) spec.Assertion {
	if k := i - s.pushing.index; k < int64(len(s.items.offers)) && !s.items.offers[k].unseen {
		return spec.PointsTo(s.slot(i), spec.Whole(), s.items.offers[k].value)
	}
	return s.anyValue(i)
}

func (s *spsc) anyValue(i int64) spec.Assertion {
	return spec.ExistsValue(s.slot(i), func(v int64) spec.Assertion { return spec.PointsTo(s.slot(i), spec.Whole(), v) })
}

// emptySlots is Uninit for the slots of items from i up to end.
func (s *spsc) emptySlots(i, end int64) spec.Assertion {
	n := s.slots.Len()
	from, to := i%n, i%n+end-i
	return spec.Sep(spec.UninitRange(s.slots, from, min(to, n)), spec.UninitRange(s.slots, 0, to-n))
}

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
	flags := s.mayLookAtFlags()
	return spec.ExistsState(s.tail, func(i int64) spec.Assertion {
		return spec.ExistsValue(s.seenHead, func(h int64) spec.Assertion {
			return spec.Sep(
				spec.Pure(h <= i && i-h <= s.items.capacity, "the producer is at most the capacity ahead"),
				spec.AtLeast(s.tail, i), s.filled.Packed(0, i), s.protP.Own(spec.TokensFrom(i+1)),
				spec.PointsTo(s.seenHead, spec.Whole(), h), spec.AtLeast(s.head, h), s.emptied.Packed(0, h),
				s.emptySlots(i, s.pushing.unpacked), s.escP.Own(spec.TokensFrom(s.pushing.unpacked-s.slots.Len())), flags,
			)
		})
	})
}

// cons is Cons(j), where t is the consumer's last look at tail.
func (s *spsc) cons() spec.Assertion {
	flags := s.mayLookAtFlags()
	return spec.ExistsState(s.head, func(j int64) spec.Assertion {
		return spec.ExistsValue(s.seenTail, func(t int64) spec.Assertion {
			var lent []spec.Assertion
			for k := j; k < s.popping.unpacked; k++ {
				lent = append(lent, s.anyValue(k))
			}
			return spec.Sep(
				spec.Pure(j <= t, "the consumer is not ahead of the producer"),
				spec.AtLeast(s.head, j), s.emptied.Packed(0, j), s.protC.Own(spec.TokensFrom(j+1)),
				spec.PointsTo(s.seenTail, spec.Whole(), t), spec.AtLeast(s.tail, t), s.filled.Packed(0, t),
				spec.Sep(lent...), s.escC.Own(spec.TokensFrom(s.popping.unpacked)), flags,
			)
		})
	})
}

// outlinePush unpacks each slot that a call reaches, and packs the one before it.
func (s *spsc) outlinePush(step *spec.Step) {
	end := &s.pushing
	i := end.index + end.accesses
	reached := step.Writes(s.slot(i))
	if (reached || step.Writes(s.tail)) && end.packed < i {
		step.Pack(s.filled, end.packed)
		end.packed++
	}
	if reached {
		s.obtainEmpty(step, i)
	}
}

// outlineReserve follows a call that writes each slot twice, and keeps it.
func (s *spsc) outlineReserve(step *spec.Step) {
	if i := s.pushing.index + s.pushing.accesses/2; step.Writes(s.slot(i)) {
		s.obtainEmpty(step, i)
	}
}

func (s *spsc) obtainEmpty(step *spec.Step, i int64) {
	if s.pushing.accesses++; i == s.pushing.unpacked {
		step.Unpack(s.emptied, i-s.slots.Len())
		s.pushing.unpacked++
	}
}

// outlinePop is outlinePush for the consumer.
func (s *spsc) outlinePop(step *spec.Step) {
	end := &s.popping
	j := end.index + end.accesses
	if (step.Reads(s.slot(j)) || step.Writes(s.head)) && end.packed < j {
		step.Pack(s.emptied, end.packed)
		end.packed++
	}
	s.outlinePeek(step)
}

func (s *spsc) outlinePeek(step *spec.Step) {
	end := &s.popping
	if j := end.index + end.accesses; step.Reads(s.slot(j)) {
		if end.accesses++; j == end.unpacked {
			step.Unpack(s.filled, j)
			end.unpacked++
		}
	}
}
