package replay

import (
	"slices"
	"testing"

	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/logic"
)

// fenceLog is a frame that notes the fences it is shown.
type fenceLog struct {
	logic.Frame
	orders []event.Order
}

func (f *fenceLog) Fence(order event.Order) { f.orders = append(f.orders, order) }

func (*fenceLog) Return([]int64) {}

func TestAnOuterCallSeesManyFencesAsAFew(t *testing.T) {
	const acquire, release = event.Acquire, event.Release
	for _, c := range []struct{ run, want []event.Order }{
		{nil, nil},
		{[]event.Order{acquire}, []event.Order{acquire}},
		{[]event.Order{release}, []event.Order{release}},
		{[]event.Order{release, acquire}, []event.Order{release, acquire}},
		{[]event.Order{acquire, release}, []event.Order{acquire, release}},
		{[]event.Order{event.AcqRel}, []event.Order{acquire, release}},
		{[]event.Order{release, acquire, release, acquire}, []event.Order{acquire, release, acquire}},
	} {
		r, outer := New(Config{}), new(fenceLog)
		mustStep(t, r, event.Event{Kind: event.Site, ID: 1}, event.Event{Kind: event.Object, ID: 1},
			event.Event{Kind: event.Fence, Order: event.SeqCst, Site: 1},
			event.Event{Kind: event.Call, ID: 1, Site: 1}, event.Event{Kind: event.Call, ID: 1, Site: 1})
		r.threads.get(0).calls[0].frame = outer
		for _, order := range c.run {
			for range 10 {
				mustStep(t, r, event.Event{Kind: event.Fence, Order: order, Site: 1})
			}
		}
		mustStep(t, r, event.Event{Kind: event.Return}, event.Event{Kind: event.Return})
		if !slices.Equal(outer.orders, c.want) {
			t.Errorf("after %v the call saw %v, not %v", c.run, outer.orders, c.want)
		}
	}
}
