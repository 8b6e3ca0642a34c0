package replay

import (
	"math/rand/v2"
	"testing"

	"github.com/fenced-go/fenced/internal/event"
)

const (
	firstAtomic = 1 // and 2
	theEdge     = 3
	theCell     = 4
)

// randomRun is an interleaving of four threads. Each event is its own site.
func randomRun(random *rand.Rand) (run []event.Event) {
	pick := func(orders ...event.Order) event.Order { return orders[random.IntN(len(orders))] }
	var writes [theCell + 1]int64
	for i := range int64(24) {
		e := event.Event{Thread: random.Int64N(4), Site: i + 1, ID: firstAtomic + random.Int64N(2)}
		switch random.IntN(12) {
		case 0, 1:
			e.Kind, e.Order = event.Read, pick(event.Relaxed, event.Relaxed, event.Acquire, event.SeqCst)
		case 2, 3:
			e.Kind, e.Order = event.Write, pick(event.Relaxed, event.Relaxed, event.Release, event.SeqCst)
		case 4, 5, 6:
			e.Kind, e.Order = event.Update, pick(event.Relaxed, event.Acquire, event.Release, event.AcqRel)
		case 7, 8:
			e.Kind, e.Order = event.Fence, pick(event.Acquire, event.Release, event.AcqRel, event.SeqCst)
		case 9:
			e.Kind, e.ID = event.EdgeRelease+event.Kind(random.IntN(2)), theEdge
		default:
			e.Kind, e.ID = event.Read+event.Kind(random.IntN(3)/2), theCell
		}
		if e.From = writes[e.ID]; e.Kind.Writes() {
			writes[e.ID]++
			e.Write = writes[e.ID]
		}
		run = append(run, e)
	}
	return run
}

// synchronizes is sw, straight from its definition, for a before b.
func synchronizes(run []event.Event, a, b int) bool {
	if run[a].Kind == event.EdgeRelease {
		return run[b].Kind == event.EdgeAcquire
	}
	if !run[a].Order.Releases() || !run[b].Order.Acquires() {
		return false
	}
	// A fence stands for each atomic access of its thread on the far side of it.
	standsFor := func(end, access int) bool {
		return end == access || run[end].Kind == event.Fence && run[end].Thread == run[access].Thread && run[access].ID != theCell
	}
	for w := a; w < b; w++ {
		for r := w + 1; r <= b && run[w].Kind.Writes() && standsFor(a, w); r++ {
			if run[r].ID != run[w].ID || run[r].Kind == event.Fence {
				continue
			}
			if run[r].Kind == event.Write {
				break // the release sequence ends
			}
			if standsFor(b, r) {
				return true
			}
		}
	}
	return false
}

// firstRace returns the first event that races with an earlier one, or -1.
func firstRace(run []event.Event) int {
	before := make([]uint64, len(run))
	onCell := func(e event.Event) bool { return e.ID == theCell }
	for b, later := range run {
		for a := range b {
			if run[a].Thread == later.Thread || synchronizes(run, a, b) {
				before[b] |= before[a] | 1<<a
			}
		}
		for a, earlier := range run[:b] {
			if onCell(earlier) && onCell(later) && (earlier.Kind.Writes() || later.Kind.Writes()) && before[b]>>a&1 == 0 {
				return b
			}
		}
	}
	return -1
}

func mustStep(t *testing.T, r *Replay, events ...event.Event) {
	t.Helper()
	for _, e := range events {
		if err := r.Step(&e); err != nil {
			t.Fatal(err)
		}
	}
}

func TestRacesAgreeWithTheDefinitionOfHappensBefore(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	racy := 0
	const runs = 10_000
	for range runs {
		run := randomRun(random)
		r := New(Config{})
		mustStep(t, r, event.Event{Kind: event.Atomic, ID: firstAtomic}, event.Event{Kind: event.Atomic, ID: firstAtomic + 1},
			event.Event{Kind: event.Edge, ID: theEdge}, event.Event{Kind: event.Cell, ID: theCell})
		for _, e := range run {
			mustStep(t, r, event.Event{Kind: event.Site, ID: e.Site}, e)
		}
		got, want := -1, firstRace(run)
		if findings := r.Finish().Findings; len(findings) > 0 {
			got = int(findings[0].Steps[0].Site) - 1
			racy++
		}
		if got != want {
			t.Fatalf("the first race is at event %d, not %d, of %+v", want, got, run)
		}
	}
	if racy < runs/4 || racy > 3*runs/4 {
		t.Fatalf("%d of %d runs race, so one outcome is hardly tested", racy, runs)
	}
}

func TestAWriteRacesWithOneReaderAmongMany(t *testing.T) {
	const readers, undeclared = 100, 37
	r := New(Config{})
	mustStep(t, r, event.Event{Kind: event.Site, ID: 1}, event.Event{Kind: event.Edge, ID: theEdge}, event.Event{Kind: event.Cell, ID: theCell})
	for thread := int64(1); thread <= readers; thread++ {
		mustStep(t, r, event.Event{Kind: event.Read, Thread: thread, ID: theCell, Site: 1})
		if thread != undeclared {
			mustStep(t, r, event.Event{Kind: event.EdgeRelease, Thread: thread, ID: theEdge, Site: 1})
		}
		mustStep(t, r, event.Event{Kind: event.Exit, Thread: thread})
	}
	mustStep(t, r, event.Event{Kind: event.EdgeAcquire, ID: theEdge, Site: 1}, event.Event{Kind: event.Write, ID: theCell, Write: 1, Site: 1})
	if findings := r.Finish().Findings; len(findings) != 1 || findings[0].Steps[1].Thread != undeclared {
		t.Fatalf("got %+v", findings)
	}
}

func TestARaceThatAForgottenAtomicMayOrderIsAGap(t *testing.T) {
	for _, c := range []struct {
		end            event.Kind
		order          event.Order
		findings, gaps int
	}{{event.Forget, event.Release, 0, 1}, {event.Forget, event.Relaxed, 1, 0}, {event.Free, event.Release, 1, 0}} {
		r := New(Config{})
		mustStep(t, r, event.Event{Kind: event.Site, ID: 1}, event.Event{Kind: event.Atomic, ID: firstAtomic}, event.Event{Kind: event.Cell, ID: theCell},
			event.Event{Kind: event.Write, Thread: 1, ID: theCell, Write: 1, Site: 1},
			event.Event{Kind: event.Write, Order: c.order, Thread: 1, ID: firstAtomic, Write: 1, Site: 1},
			event.Event{Kind: c.end, ID: firstAtomic},
			event.Event{Kind: event.Write, Thread: 2, ID: theCell, Write: 2, Site: 1},
			event.Event{Kind: event.End})
		if result := r.Finish(); len(result.Findings) != c.findings || len(result.Gaps) != c.gaps {
			t.Errorf("%v after a write with order %v: %d findings, and gaps %q", c.end, c.order, len(result.Findings), result.Gaps)
		}
	}
}
