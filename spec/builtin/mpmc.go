package builtin

import (
	"math/bits"

	"github.com/fenced-go/fenced/spec"
)

// mpmc has the escrows of the circular buffer in He, Vafeiadis, Qin and Ferreira,
// "Reasoning about Fences and Relaxed Atomics", section 10.1. But their keys lie in
// tail and head, for whoever claims a position, and it is a slot's stamp that says
// an escrow is packed. Item i lives in slot i mod N.
//
//	CE(i) : escC{i} ⇝ slot(i) ↦1 _       a filled slot, for a consumer
//	PE(j) : escP{j} ⇝ Uninit(slot(j))    an emptied slot, for a producer
//
//	tail at item i holds escP{i−N…} ∗ Uninit(slots[i…N−1])
//	head at item j holds escC{j…}
//	a stamp holds [CE(i)] if it offers item i, and [PE(i−N)] if it asks for it
//	Ring(q) = U(tail) ∗ U(head)
type mpmc struct {
	tail, head, stamps, slots spec.Location
	capacity, closedBit       int64

	filled, emptied *spec.Escrow
	ring            spec.Predicate

	items mpmcItems
	// loadedLast is the end that each call in progress has loaded last.
	loadedLast map[*spec.Call]spec.Location
}

func allocateMPMC(a *spec.Allocation) *mpmc {
	s := &mpmc{
		tail: a.Atomic("tail"), head: a.Atomic("head"), stamps: a.Atomic("slots.stamp"), slots: a.Cell("slots.item"),
		items: mpmcItems{halves: map[int64]item{}}, loadedLast: map[*spec.Call]spec.Location{},
	}
	s.capacity = s.slots.Len()
	s.closedBit = 1 << bits.Len64(uint64(s.capacity))
	escP := spec.NewGhost(a, "escP", spec.Tokens{}, spec.TokensFrom(0))
	escC := spec.NewGhost(a, "escC", spec.Tokens{}, spec.TokensFrom(0))
	s.filled = a.Escrow("CE", func(i int64) spec.Assertion { return escC.Own(spec.Token(i)) }, func(i int64) spec.Assertion {
		return spec.ExistsValue(s.slot(i), func(v int64) spec.Assertion { return spec.PointsTo(s.slot(i), spec.Whole(), v) })
	})
	s.emptied = a.Escrow("PE", func(j int64) spec.Assertion { return escP.Own(spec.Token(j)) },
		func(j int64) spec.Assertion { return spec.Uninit(s.slot(j)) })
	a.ForUpdates(s.tail, func(at int64) spec.Assertion {
		i := s.number(at)
		return spec.Sep(escP.Own(spec.TokensFrom(max(0, i-s.capacity))), spec.UninitRange(s.slots, i, s.capacity))
	})
	a.ForUpdates(s.head, func(at int64) spec.Assertion { return escC.Own(spec.TokensFrom(s.number(at))) })
	a.ForAnyLoad(s.stamps, func(index, stamp int64) spec.Assertion {
		i := s.number(stamp&^1) + index
		if stamp&1 != 0 {
			return s.filled.Packed(i, i+1)
		}
		return s.emptied.Packed(i-s.capacity, i-s.capacity+1)
	})
	a.Establish(s.tail)
	a.Establish(s.head)
	s.ring = spec.Predicate{Name: "Ring", Duplicable: true, Body: always(spec.Sep(spec.U(s.tail), spec.U(s.head)))}
	return s
}

// number is the item at a position, which has a lap, a closed bit and an index.
func (s *mpmc) number(at int64) int64 {
	return int64(uint64(at)/uint64(2*s.closedBit))*s.capacity + at&(s.closedBit-1)
}

func (s *mpmc) slot(i int64) spec.Location { return s.slots.At(int64(uint64(i) % uint64(s.capacity))) }

// step notes a load of either end. For an access to a slot or a stamp it returns
// the item that lives there, going by the call's claim on its own end.
func (s *mpmc) step(step *spec.Step, own spec.Location) (i int64, claimed bool) {
	c, l := step.Call(), step.Location()
	if l == s.tail || l == s.head {
		if !step.Writes(l) {
			s.loadedLast[c] = l
		}
		return 0, false
	}
	at, _ := c.LastRead(own)
	first := s.number(at)
	return first + (l.Index()-s.slot(first).Index()+s.capacity)%s.capacity, c.Updated(own)
}

func (s *mpmc) outlinePush(step *spec.Step) (i int64, fills bool) {
	i, claimed := s.step(step, s.tail)
	fills = claimed && step.Writes(s.slot(i))
	switch {
	case fills && i >= s.capacity:
		step.Unpack(s.emptied, i-s.capacity)
	case claimed && step.Writes(s.stamps.At(s.slot(i).Index())):
		step.Pack(s.filled, i)
	}
	return i, fills
}

func (s *mpmc) outlinePop(step *spec.Step) (j int64, takes bool) {
	j, claimed := s.step(step, s.head)
	takes = claimed && step.Reads(s.slot(j))
	switch {
	case takes:
		step.Unpack(s.filled, j)
	case claimed && step.Writes(s.stamps.At(s.slot(j).Index())):
		step.Pack(s.emptied, j)
	}
	return j, takes
}

// claimed is the fact that a call which moved n items claimed as many positions, in
// one update. No two calls then have the same item number.
func (s *mpmc) claimed(c *spec.Call, own spec.Location, n int64) (first int64, fact spec.Assertion) {
	from, _ := c.LastRead(own)
	to, writes := c.LastWrite(own)
	first = s.number(from)
	var count int64
	if writes > 0 {
		count = s.number(to) - first
	}
	switch {
	case own == s.tail && count < n:
		fact = spec.False(spec.Fault{Kind: "lost-item", Message: "a push accepted an item that it claimed no position for"})
	case own == s.head && count > n:
		fact = spec.False(spec.Fault{Kind: "lost-item", Message: "a pop claimed an item that it did not return"})
	case own == s.head && count < n:
		fact = spec.False(spec.Fault{Kind: "duplicated-item", Message: "a pop returned an item, and left it for another pop"})
	default:
		fact = spec.Pure(n == 0 && writes == 0 || count == n && writes == 1 && c.Updated(own) && (from|to)&s.closedBit == 0,
			"a call claims a position for each item, in one update of a ring that is open to it")
	}
	return first, fact
}

// look returns the ends as a call last read them. They held at one moment, or the
// ring was at least as full (or empty) then, only if the call's own was read first.
func (s *mpmc) look(c *spec.Call, own spec.Location) (items int64, closed, valid bool) {
	tail, readTail := c.LastRead(s.tail)
	head, readHead := c.LastRead(s.head)
	return s.number(tail) - s.number(head), tail&s.closedBit != 0, readTail && readHead && s.loadedLast[c] != own
}

// full is the fact that a call saw room for no more than n items, or a closed ring.
func (s *mpmc) full(c *spec.Call, n int64) spec.Assertion {
	if items, closed, valid := s.look(c, s.tail); closed || valid && items+n >= s.capacity {
		return nil
	}
	return spec.False(spec.Fault{Kind: "false-full", Message: "a push refused an item without seeing the ring full or closed"})
}

// empty is the fact that a call saw no more than n items.
func (s *mpmc) empty(c *spec.Call, n int64) spec.Assertion {
	if items, _, valid := s.look(c, s.head); valid && items <= n {
		return nil
	}
	return spec.False(spec.Fault{Kind: "false-empty", Message: "a pop came back short without seeing the ring empty"})
}

func (s *mpmc) closed(c *spec.Call) spec.Assertion {
	_, closed, _ := s.look(c, s.tail)
	return spec.Pure(closed, "a call reports a closed ring only after it sees that")
}

// The outcomes that Push and Pop report.
const (
	mpmcMoved = iota
	mpmcGaveUp
	mpmcClosed
)

func (s *mpmc) pushedOne(c *spec.Call, ok bool) spec.Assertion {
	if !ok {
		_, none := s.claimed(c, s.tail, 0)
		return none
	}
	i, one := s.claimed(c, s.tail, 1)
	return spec.Sep(one, s.items.pushed(i, item{value: c.Arg(0), call: c.Origin()}))
}

func (s *mpmc) poppedOne(c *spec.Call, ok bool) spec.Assertion {
	if !ok {
		_, none := s.claimed(c, s.head, 0)
		return none
	}
	j, one := s.claimed(c, s.head, 1)
	return spec.Sep(one, s.items.popped(j, item{value: c.Result(0), call: c.Origin()}))
}

// mpmcTriple adds what all operations on a ring share.
func mpmcTriple(text string, outline func(*mpmc, *spec.Step), post func(*mpmc, *spec.Call) spec.Assertion) spec.Triple[*mpmc] {
	return spec.Triple[*mpmc]{
		Text:    text,
		Pre:     func(s *mpmc, _ *spec.Call) spec.Assertion { return s.ring.Borrow(0) },
		Outline: outline,
		Post: func(s *mpmc, c *spec.Call) spec.Assertion {
			defer delete(s.loadedLast, c)
			return spec.Sep(post(s, c), s.items.verdict())
		},
	}
}

func mpmcPushes(s *mpmc, step *spec.Step) { s.outlinePush(step) }

func mpmcPops(s *mpmc, step *spec.Step) { s.outlinePop(step) }

var mpmcSpec = spec.Define(spec.Definition[*mpmc]{
	Name:        "mpmc",
	Allocate:    allocateMPMC,
	Constructor: "NewMPMC",
	Triples: map[string]spec.Triple[*mpmc]{
		"NewMPMC": {
			Text: "{emp} NewMPMC(n) {q. Ring(q)}",
			Post: func(s *mpmc, c *spec.Call) spec.Assertion {
				return spec.Sep(spec.Pure(c.Arg(0) == s.capacity, "there is one slot for each item of the capacity"), s.ring.Of(0))
			},
		},
		"TryPush": mpmcTriple("{Ring(q)} q.TryPush(x) {ok. ok ? ∃i. the call claimed i ∧ item i is x : full ∨ closed}", mpmcPushes,
			func(s *mpmc, c *spec.Call) spec.Assertion {
				ok := c.Result(0) != 0
				return spec.Sep(s.pushedOne(c, ok), spec.If(!ok, s.full(c, 0)))
			}),
		"TryPop": mpmcTriple("{Ring(q)} q.TryPop() {x, ok. ok ? ∃j. the call claimed j ∧ item j is x : empty}", mpmcPops,
			func(s *mpmc, c *spec.Call) spec.Assertion {
				ok := c.Result(1) != 0
				return spec.Sep(s.poppedOne(c, ok), spec.If(!ok, s.empty(c, 0)))
			}),
		"Push": mpmcTriple("{Ring(q)} q.Push(ctx, x) {err. err = nil ⇒ ∃i. the call claimed i ∧ item i is x}", mpmcPushes,
			func(s *mpmc, c *spec.Call) spec.Assertion {
				return spec.Sep(s.pushedOne(c, c.Result(0) == mpmcMoved), spec.If(c.Result(0) == mpmcClosed, s.closed(c)))
			}),
		"Pop": mpmcTriple("{Ring(q)} q.Pop(ctx) {x, err. err = nil ⇒ ∃j. the call claimed j ∧ item j is x}", mpmcPops,
			func(s *mpmc, c *spec.Call) spec.Assertion {
				return spec.Sep(s.poppedOne(c, c.Result(1) == mpmcMoved),
					spec.If(c.Result(1) == mpmcClosed, spec.Sep(s.closed(c), s.empty(c, 0))))
			}),
		// A trace does not show a slice's elements, so a batch's items are the values
		// that it writes to the slots or reads from them.
		"TryPushBatch": mpmcTriple("{Ring(q)} q.TryPushBatch(s) {n. ∃i. the call claimed i…i+n−1 ∧ those items are s[:n]}",
			func(s *mpmc, step *spec.Step) {
				if i, fills := s.outlinePush(step); fills {
					s.items.note(s.items.pushed(i, item{value: step.New(), call: step.Call().Origin()}))
				}
			},
			func(s *mpmc, c *spec.Call) spec.Assertion {
				n := c.Result(0)
				_, claimed := s.claimed(c, s.tail, n)
				return spec.Sep(claimed, spec.Pure(n <= c.Arg(0), "no more items move than were offered"), spec.If(n < c.Arg(0), s.full(c, n)))
			}),
		"TryPopBatch": mpmcTriple("{Ring(q)} q.TryPopBatch(dst) {n. ∃j. the call claimed j…j+n−1 ∧ those items are dst[:n]}",
			func(s *mpmc, step *spec.Step) {
				if j, takes := s.outlinePop(step); takes {
					s.items.note(s.items.popped(j, item{value: step.Old(), call: step.Call().Origin()}))
				}
			},
			func(s *mpmc, c *spec.Call) spec.Assertion {
				n := c.Result(0)
				_, claimed := s.claimed(c, s.head, n)
				return spec.Sep(claimed, spec.Pure(n <= c.Arg(0), "no more items move than were asked for"), spec.If(n < c.Arg(0), s.empty(c, n)))
			}),
		"Len": mpmcTriple("{Ring(q)} q.Len() {n. 0 ≤ n ≤ capacity}", nil, func(s *mpmc, c *spec.Call) spec.Assertion {
			items, _, valid := s.look(c, s.head)
			return spec.Pure(valid && c.Result(0) == min(max(items, 0), s.capacity), "the result is tail − head, held from 0 to the capacity")
		}),
		"Close": mpmcTriple("{Ring(q)} q.Close() {closed}", nil, func(s *mpmc, c *spec.Call) spec.Assertion {
			from, _ := c.LastRead(s.tail)
			to, _ := c.LastWrite(s.tail)
			return spec.Pure(c.Updated(s.tail) && to == from|s.closedBit, "one update sets the closed bit, and changes nothing else")
		}),
	},
})
