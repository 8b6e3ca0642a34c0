package builtin

import (
	"slices"

	"github.com/fenced-go/fenced/spec"
)

// mpmcItems is the ghost history behind "item i is x". A pop may return before the
// push of its item, so whichever comes second compares the two.
type mpmcItems struct {
	halves map[int64]item
	// recent only chooses the words for a wrong pop.
	recent []item
	// fault was found in an outline, which cannot report it.
	fault spec.Assertion
}

func (h *mpmcItems) pushed(i int64, in item) spec.Assertion {
	if out, found := h.meet(i, in); found {
		return h.compare(in, out)
	}
	return nil
}

func (h *mpmcItems) popped(j int64, out item) spec.Assertion {
	if in, found := h.meet(j, out); found {
		return h.compare(in, out)
	}
	return nil
}

func (h *mpmcItems) meet(i int64, half item) (other item, found bool) {
	if other, found = h.halves[i]; found {
		delete(h.halves, i)
	} else {
		h.halves[i] = half
	}
	return other, found
}

func (h *mpmcItems) compare(in, out item) spec.Assertion {
	if in.value == out.value {
		const kept = 64
		h.recent = append(h.recent[max(0, len(h.recent)-kept):], out)
		return nil
	}
	if i := slices.IndexFunc(h.recent, func(x item) bool { return x.value == out.value }); i >= 0 {
		return spec.False(spec.Fault{Kind: "duplicated-item", Message: "an item was popped twice"}, h.recent[i].call, out.call)
	}
	for _, other := range h.halves {
		if other.value == out.value {
			return spec.False(spec.Fault{Kind: "reordered-item", Message: "an item was popped out of turn"}, in.call, out.call)
		}
	}
	return spec.False(spec.Fault{Kind: "wrong-item", Message: "a pop returned something other than the oldest item"}, in.call, out.call)
}

func (h *mpmcItems) note(fault spec.Assertion) {
	if h.fault == nil {
		h.fault = fault
	}
}

// verdict returns the noted fault, once.
func (h *mpmcItems) verdict() spec.Assertion {
	fault := h.fault
	h.fault = nil
	return fault
}
