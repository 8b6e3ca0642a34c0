package replay

import (
	"slices"
	"testing"

	"github.com/fenced-go/fenced/internal/event"
)

func TestStateFollowsWhatIsLive(t *testing.T) {
	const counter, shared = 1, 2
	r := New(Config{})
	mustStep(t, r, event.Event{Kind: event.Site, ID: 1}, event.Event{Kind: event.Atomic, ID: counter}, event.Event{Kind: event.Cell, ID: shared})
	for n := int64(1); n <= 5000; n++ {
		object := 2*n + 1
		mustStep(t, r,
			event.Event{Kind: event.Object, ID: object},
			event.Event{Kind: event.Cell, ID: object + 1, Owner: object, Len: 1 << 40},
			event.Event{Kind: event.Read, Order: event.Acquire, Thread: n, ID: counter, From: n - 1, Site: 1},
			event.Event{Kind: event.Read, Thread: n, ID: shared, Site: 1},
			event.Event{Kind: event.Update, Order: event.AcqRel, Thread: n, ID: counter, From: n - 1, Write: n, Site: 1},
			event.Event{Kind: event.Free, ID: object},
			event.Event{Kind: event.Exit, Thread: n},
		)
	}
	for name, size := range map[string]int{
		"threads": len(slices.Collect(r.threads.all())), "objects": len(slices.Collect(r.objects.all())), "variables": len(slices.Collect(r.variables.all())), "events": len(r.window.events),
		"writes": len(r.variables.get(counter).first.older), "readers": len(r.variables.get(shared).first.readers.others),
	} {
		if size > 16 {
			t.Errorf("%d %s are kept", size, name)
		}
	}
}

func TestFindingsAreBounded(t *testing.T) {
	r := New(Config{})
	mustStep(t, r, event.Event{Kind: event.Cell, ID: 1, Empty: true})
	for site := int64(1); site <= 2*maxFindings; site++ {
		mustStep(t, r, event.Event{Kind: event.Site, ID: site}, event.Event{Kind: event.Read, ID: 1, Site: site})
	}
	mustStep(t, r, event.Event{Kind: event.End})
	if result := r.Finish(); len(result.Findings) != maxFindings || len(result.Gaps) != 1 {
		t.Fatalf("%d findings, and gaps %q", len(result.Findings), result.Gaps)
	}
}
