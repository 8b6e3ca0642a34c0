package rc11

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/trace"
)

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// randomEvent returns an event that may follow events. scShare of four are SC.
func randomEvent(random *rand.Rand, events []event.Event, thread int64, scShare int) event.Event {
	e := event.Event{Thread: thread, ID: pick[int64](random, 1, 1, 2, 2, 3)}
	earlier := random.Int64N(lastWrite(events, e) + 1)
	switch n := random.IntN(40); {
	case n < 13:
		e.Kind, e.Order, e.From = event.Read, pick(random, event.Plain, event.Relaxed, event.Acquire, event.Acquire), earlier
	case n < 26:
		e.Kind, e.Order = event.Write, pick(random, event.Plain, event.Relaxed, event.Release, event.Release)
		e.Inserted, e.After = random.IntN(2) == 0, earlier
	case n < 30:
		e.Kind, e.Order, e.From = event.Update, pick(random, event.Relaxed, event.Acquire, event.Release, event.AcqRel), earlier
	case n < 37:
		e.Kind, e.Order, e.ID = event.Fence, pick(random, event.Acquire, event.Release, event.AcqRel, event.SeqCst), 0
	case n < 39:
		return event.Event{Kind: pick(random, event.EdgeRelease, event.EdgeAcquire), Thread: thread, ID: 9}
	default:
		return event.Event{Kind: event.Reset, ID: e.ID}
	}
	if random.IntN(4) < scShare {
		e.Order = event.SeqCst
	}
	return e
}

func show(events []event.Event) (lines []byte) {
	for i := range events {
		lines = trace.Append(lines, &events[i])
	}
	return lines
}

// Each execution grows by random events, and drops those that break it. Every
// comparison is thus made at the border between consistent and not.
func TestAgreesWithTheDefinition(t *testing.T) {
	const executions, attempts = 1000, 20
	random := rand.New(rand.NewPCG(1, 1))
	outcomes := map[string]int{}
	for range executions {
		var events []event.Event
		thread, scShare := int64(1), random.IntN(4)
		for range attempts {
			if random.IntN(3) == 0 {
				thread = 1 + random.Int64N(5)
			}
			longer := appendNumbered(events, randomEvent(random, events, thread, scShare))
			fault, want := Check(longer), byDefinition(longer)
			if axiom(fault) != want {
				t.Fatalf("got %+v, want %q broken in\n%s", fault, want, show(longer))
			}
			outcomes[want]++
			if fault == nil {
				events = longer
				continue
			}
			distinct := slices.Compact(slices.Sorted(slices.Values(fault.Events)))
			if n := len(fault.Events); fault.Events[0] != len(events) || n < 2 || n > mostInvolved || n != len(distinct) {
				t.Fatalf("the fault names %v in\n%s", fault.Events, show(longer))
			}
		}
	}
	for _, outcome := range []string{allowed, coherence, atomicity, sc} {
		if outcomes[outcome] < 20 {
			t.Errorf("too few cases of %q to tell: %v", outcome, outcomes)
		}
	}
}

func TestNoEventsAreConsistent(t *testing.T) {
	if fault := Check(nil); fault != nil {
		t.Errorf("got %+v", fault)
	}
}

// interleaving returns SC events in which each read sees the latest write.
func interleaving(count int, threads, locations int64) (events []event.Event) {
	random := rand.New(rand.NewPCG(2, 2))
	for range count {
		e := event.Event{
			Kind:  pick(random, event.Read, event.Write, event.Update, event.Fence),
			Order: event.SeqCst, Thread: 1 + random.Int64N(threads), ID: 1 + random.Int64N(locations),
		}
		e.From = lastWrite(events, e)
		events = appendNumbered(events, e)
	}
	return events
}

// The random test stays within one word of a set. This one spreads each litmus
// test over many.
func TestLitmusAmongOtherEvents(t *testing.T) {
	const gap = 37
	for _, test := range litmusTests {
		litmus := parse(t, test.events)
		others := interleaving(gap*len(litmus), 5, 3)
		var events []event.Event
		for i, e := range litmus {
			e.Thread += 100
			events = append(append(events, e), others[gap*i:gap*(i+1)]...)
		}
		fault := Check(events)
		if axiom(fault) != test.want || fault != nil && fault.Events[0] != (gap+1)*(len(litmus)-1) {
			t.Errorf("%s: got %+v, want %q broken by the test's last event", test.name, fault, test.want)
		}
	}
}

// ring is store buffering among many threads. Its only cycle has every event.
func ring(threads int64) (events []event.Event) {
	for thread := range threads {
		events = append(events,
			event.Event{Kind: event.Write, Order: event.SeqCst, Thread: 1 + thread, ID: 1 + thread, Write: 1},
			event.Event{Kind: event.Read, Order: event.SeqCst, Thread: 1 + thread, ID: 1 + (thread+1)%threads})
	}
	return events
}

func TestCycleThroughThousandsOfThreads(t *testing.T) {
	events := ring(Limit / 2)
	if fault := Check(events[:Limit-1]); fault != nil {
		t.Errorf("the open ring has the fault %+v", fault)
	}
	if fault := Check(events); axiom(fault) != sc || fault.Events[0] != Limit-1 || len(fault.Events) != mostInvolved {
		t.Errorf("the closed ring has the fault %+v", fault)
	}
}

func BenchmarkCheckAtTheLimit(b *testing.B) {
	run := func(name string, events []event.Event, want string) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if got := axiom(Check(events)); got != want {
					b.Fatalf("%q is broken, want %q", got, want)
				}
			}
		})
	}
	for _, size := range [][2]int64{{1, 1}, {4, 4}, {64, 16}, {Limit, 1}, {Limit, Limit}} {
		run(fmt.Sprintf("threads=%d,locations=%d", size[0], size[1]), interleaving(Limit, size[0], size[1]), allowed)
	}
	run("cycle", ring(Limit/2), sc)
}
