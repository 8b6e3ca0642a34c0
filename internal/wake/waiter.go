// Package wake lets one goroutine sleep until another has published something,
// at almost no cost to the publisher while nobody sleeps.
//
// The publisher stores its data and then loads a flag; the sleeper stores the flag
// and then loads the data. Unless both have a SeqCst fence in between, each can
// miss the other's store. The fences here put the whole price of that on the
// sleeper. docs/memory-orders.md says what they take on trust.
package wake

import (
	"context"
	"runtime"

	"github.com/fenced-go/fenced/internal/arch"
	"github.com/fenced-go/fenced/mem"
)

const (
	// Some microseconds of polling cost about as much as sleeping and being woken.
	polls = 128
	// Each wait that polls in vain halves the next one's polls, up to so many times.
	halvings = 4
	// A yield runs the publisher if it waits for this processor.
	yields = 4
)

// Waiter is where one goroutine at a time waits. After a store that may end the
// wait, the publisher runs
//
//	wake.LightFence()
//	if w.Asleep() {
//		w.Wake()
//	}
//
// which as one function would be too large to inline.
type Waiter struct {
	asleep mem.Bool
	halved uint8
	parker mem.Parker
}

// Asleep reports whether the waiter needs [Waiter.Wake].
func (w *Waiter) Asleep() bool { return w.asleep.Load(mem.Relaxed) }

// Wake makes a wait, now or later, call its ready function again. It synchronizes
// before that call, and so needs no fence.
func (w *Waiter) Wake() {
	// This spares later publishers the call. The waiter sets it again if need be.
	w.asleep.Store(false, mem.Relaxed)
	w.parker.Unpark()
}

// Await returns nil once ready has returned true, or ctx.Err() if ctx is done first.
func (w *Waiter) Await(ctx context.Context, ready func() bool) error {
	// Polling would only fill a trace with loads.
	if !mem.Checked && w.poll(ready) {
		return nil
	}
	return w.sleep(ctx, ready)
}

// poll writes halved only to change it, since the publisher reads its cache line.
func (w *Waiter) poll(ready func() bool) bool {
	for range polls >> w.halved {
		if ready() {
			if w.halved > 0 {
				w.halved = 0
			}
			return true
		}
		arch.Pause(1)
	}
	if w.halved < halvings {
		w.halved++
	}
	for range yields {
		if runtime.Gosched(); ready() {
			return true
		}
	}
	return false
}

func (w *Waiter) sleep(ctx context.Context, ready func() bool) error {
	for {
		w.asleep.Store(true, mem.Relaxed)
		// Either ready sees the publisher's store, or the publisher sees the flag.
		HeavyFence()
		if ready() {
			w.asleep.Store(false, mem.Relaxed)
			return nil
		}
		if err := w.parker.ParkContext(ctx); err != nil {
			w.asleep.Store(false, mem.Relaxed)
			return err
		}
		if ready() {
			return nil
		}
	}
}
