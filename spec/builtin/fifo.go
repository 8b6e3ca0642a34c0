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
	// unseen marks an item deep in a batch. Its value is not in the trace, and
	// matches any.
	unseen bool
}

func (x item) matches(y item) bool { return x.unseen || y.unseen || x.value == y.value }

// fifo is the ghost history behind "item j is x". It looks only at arguments and
// results, so it still names lost, duplicated and reordered items after a proof
// step has failed.
type fifo struct {
	capacity, popped int64

	// offers is the arguments of the push in progress. A pop may return some first.
	offers []item
	taken  int

	waiting []item // accepted, oldest first
	skipped []item // passed over by a pop: lost, unless they turn up
	recent  []item // popped
}

// settle ends the push in progress, which accepted its first n offers. A pop in
// progress may have freed the slots of so many items, and not yet returned.
func (f *fifo) settle(n int, popping int64) spec.Assertion {
	offers, taken := f.offers, f.taken
	f.offers, f.taken = offers[:0], 0
	if taken > n {
		return spec.False(spec.Fault{Kind: "wrong-item", Message: "an item was popped, although its push reported failure"})
	}
	f.waiting = append(f.waiting, offers[taken:n]...)
	if int64(len(f.waiting))-popping <= f.capacity {
		return spec.Emp()
	}
	oldest := f.waiting[0]
	f.waiting = f.waiting[1:]
	return spec.False(spec.Fault{Kind: "lost-item", Message: "the ring accepted more items than it can hold, so an older one is lost"}, oldest.call)
}

// pop is the fact that x is the oldest item.
func (f *fifo) pop(x item) spec.Assertion {
	verdict := f.remove(x)
	if len(f.recent) < remembered {
		f.recent = append(f.recent, x)
	} else {
		f.recent[f.popped%remembered] = x
	}
	f.popped++
	return verdict
}

func (f *fifo) remove(popped item) spec.Assertion {
	same := popped.matches
	if len(f.waiting) > 0 && same(f.waiting[0]) {
		f.waiting = f.waiting[1:]
		return spec.Emp()
	}
	isOffer := f.taken < len(f.offers) && same(f.offers[f.taken])
	if isOffer && len(f.waiting) == 0 {
		f.taken++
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
		f.skipped, f.waiting, f.taken = append(f.skipped, f.waiting...), nil, f.taken+1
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
