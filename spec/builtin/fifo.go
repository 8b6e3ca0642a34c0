package builtin

import (
	"slices"

	"github.com/fenced-go/fenced/spec"
)

// remembered is how many popped or skipped items a fifo keeps. They only choose
// the words for a wrong pop, which is reported whatever they hold.
const remembered = 64

type item struct {
	value int64
	call  spec.Origin
}

// fifo is the ghost history behind "item j is x". It looks only at arguments and
// results, so it still names lost, duplicated and reordered items after a proof
// step has failed.
type fifo struct {
	capacity, pushed, popped int64

	// offered is the argument of the push in progress. A pop may return it first.
	offered              item
	offering, offerTaken bool

	waiting []item // accepted, oldest first
	skipped []item // passed over by a pop: lost, unless they turn up
	recent  []item // popped
}

func (f *fifo) offer(x item) { f.offered, f.offering, f.offerTaken = x, true, false }

// settle ends the push in progress.
func (f *fifo) settle(accepted bool) spec.Assertion {
	f.offering = false
	if accepted {
		f.pushed++
	}
	switch {
	case !accepted && f.offerTaken:
		return spec.False(spec.Fault{Kind: "wrong-item", Message: "an item was popped, although its push reported a full ring"})
	case !accepted || f.offerTaken:
		return spec.Emp()
	}
	f.waiting = append(f.waiting, f.offered)
	// One more may belong to a pop that has freed its slot and not yet returned.
	if int64(len(f.waiting))-1 <= f.capacity {
		return spec.Emp()
	}
	oldest := f.waiting[0]
	f.waiting = f.waiting[1:]
	return spec.False(spec.Fault{Kind: "lost-item", Message: "the ring accepted more items than it can hold, so an older one is lost"}, oldest.call)
}

// pop is the fact that x is the oldest item.
func (f *fifo) pop(x item) spec.Assertion {
	verdict := f.remove(x.value)
	if len(f.recent) < remembered {
		f.recent = append(f.recent, x)
	} else {
		f.recent[f.popped%remembered] = x
	}
	f.popped++
	return verdict
}

func (f *fifo) remove(value int64) spec.Assertion {
	same := func(x item) bool { return x.value == value }
	if len(f.waiting) > 0 && same(f.waiting[0]) {
		f.waiting = f.waiting[1:]
		return spec.Emp()
	}
	isOffer := f.offering && !f.offerTaken && same(f.offered)
	if isOffer && len(f.waiting) == 0 {
		f.offerTaken = true
		return spec.Emp()
	}
	if i := slices.IndexFunc(f.skipped, same); i >= 0 {
		late := f.skipped[i]
		f.skipped = slices.Delete(f.skipped, i, i+1)
		return spec.False(spec.Fault{Kind: "reordered-item", Message: "an item was popped after one that was pushed later"}, late.call)
	}
	if i := slices.IndexFunc(f.waiting[:min(len(f.waiting), remembered)], same); i >= 0 {
		f.skipped, f.waiting = append(f.skipped, f.waiting[:i]...), f.waiting[i+1:]
	} else if isOffer {
		f.skipped, f.waiting, f.offerTaken = append(f.skipped, f.waiting...), nil, true
	} else if i := slices.IndexFunc(f.recent, same); i >= 0 {
		return spec.False(spec.Fault{Kind: "duplicated-item", Message: "an item was popped twice"}, f.recent[i].call)
	} else {
		return spec.False(spec.Fault{Kind: "wrong-item", Message: "a pop returned something other than the oldest item"})
	}
	if len(f.skipped) > remembered {
		return f.noneSkipped()
	}
	return spec.Pure(false, "the result is the oldest item")
}

// noneSkipped gives up on the skipped items.
func (f *fifo) noneSkipped() spec.Assertion {
	if len(f.skipped) == 0 {
		return spec.Emp()
	}
	first := f.skipped[0]
	f.skipped = nil
	return spec.False(spec.Fault{Kind: "lost-item", Message: "an item was pushed but never popped, although later ones were"}, first.call)
}
