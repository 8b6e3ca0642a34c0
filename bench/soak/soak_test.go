package main

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/fenced-go/fenced/arc"
)

func TestEveryRouteDelivers(t *testing.T) {
	s := &soak{routes: routes(), items: 200_003, seed: 1, patience: time.Minute}
	summary, err := s.run()
	if err != nil {
		t.Fatal(err)
	}
	if got := s.arrived.Load(); got != s.items || !strings.Contains(summary, "200003 items") {
		t.Errorf("%d of %d items arrived:\n%s", got, s.items, summary)
	}
	for _, r := range s.routes {
		if !strings.Contains(summary, r.name) || strings.Contains(summary, r.name+" | 0 |") {
			t.Errorf("%s was not taken:\n%s", r.name, summary)
		}
	}
}

// faultyPusher spoils one push of a batch of two or more.
type faultyPusher struct {
	pusher[label]
	fault func(batch []label) (skipped int)
}

func (f *faultyPusher) TryPushBatch(batch []label) int {
	if fault := f.fault; fault != nil && len(batch) >= 2 {
		f.fault = nil
		if skipped := fault(batch); skipped > 0 {
			return skipped
		}
	}
	return f.pusher.TryPushBatch(batch)
}

func soakRing(open opener[label], patience time.Duration) error {
	s := &soak{routes: []route{{share: 1, bounded: true, move: mover(open, numbers)}}, items: 1_000_000, seed: 1, patience: patience}
	_, err := s.run()
	return err
}

func TestFaultsAreNamed(t *testing.T) {
	for want, fault := range map[string]func([]label) int{
		"lost":      func([]label) int { return 1 },
		"doubled":   func(b []label) int { b[1] = b[0]; return 0 },
		"reordered": func(b []label) int { b[0], b[1] = b[1], b[0]; return 0 },
		"damaged":   func(b []label) int { b[0] = 0; return 0 },
	} {
		err := soakRing(func(capacity int) (pusher[label], popper[label]) {
			in, out := openSPSC[label](capacity)
			return &faultyPusher{in, fault}, out
		}, time.Minute)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an item %s", err, want)
		}
	}
}

// sleeper never wakes once it has found the ring empty.
type sleeper struct {
	popper[label]
	testEnd <-chan struct{}
}

func (s sleeper) Pop(context.Context) (label, error) {
	if item, ok := s.TryPop(); ok {
		return item, nil
	}
	<-s.testEnd
	return 0, context.Canceled
}

func TestWatchdogEndsALostWakeUp(t *testing.T) {
	testEnd := t.Context().Done()
	err := soakRing(func(capacity int) (pusher[label], popper[label]) {
		in, out := openSPSC[label](capacity)
		return in, sleeper{out, testEnd}
	}, 200*time.Millisecond)
	if !errors.Is(err, errStalled) {
		t.Errorf("got %v, want a stall", err)
	}
}

func TestForgottenDropIsReported(t *testing.T) {
	leaky := handles
	leaky.pack = func(l label, unreleased *atomic.Int64) arc.Arc[consignment] {
		return handles.pack(l, unreleased).Clone()
	}
	p := plan{items: 5, producers: 1, consumers: 1, capacity: 2, longestBurst: 2}
	if err := spscRoute(leaky, 1).move(p, new(atomic.Int64)); err == nil || !strings.Contains(err.Error(), "differ by 5") {
		t.Errorf("got %v, want 5 values unreleased", err)
	}
}

func TestItemForTwoConsumersIsDoubled(t *testing.T) {
	p := plan{items: 1, producers: 1}
	a, b := newTally(p), newTally(p)
	if err := errors.Join(a.record(newLabel(0, 0)), reconcile([]*tally{a, b}), b.record(newLabel(0, 0))); err != nil {
		t.Fatal(err)
	}
	if err := reconcile([]*tally{a, b}); err == nil || !strings.Contains(err.Error(), "doubled") {
		t.Errorf("got %v, want an item doubled", err)
	}
}
