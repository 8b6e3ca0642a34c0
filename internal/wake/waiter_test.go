package wake

import (
	"context"
	"runtime"
	"sync"
	"testing"

	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
)

func publish(w *Waiter, count *mem.Uint32, value uint32) {
	count.Store(value, mem.Relaxed)
	LightFence()
	if w.Asleep() {
		w.Wake()
	}
}

// Neither side polls, so every turn races a publication against going to sleep.
// A lost wake-up hangs the test.
func TestSleepersTakeTurns(t *testing.T) {
	inEachMode(t, func(t *testing.T) {
		rounds := uint32(expect.Rounds(20_000))
		var waiters [2]Waiter
		var count mem.Uint32
		var group sync.WaitGroup
		for side := range uint32(2) {
			group.Go(func() {
				for turn := side; turn < rounds; turn += 2 {
					if err := waiters[side].sleep(t.Context(), func() bool { return count.Load(mem.Relaxed) == turn }); err != nil {
						t.Error(err)
					}
					publish(&waiters[1-side], &count, turn+1)
				}
			})
		}
		group.Wait()
		expect.Equal(t, "turns", count.Load(mem.Relaxed), rounds)
	})
}

func TestAWaiterSleepsUntilItsContextIsDone(t *testing.T) {
	var w Waiter
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		for !w.Asleep() {
			runtime.Gosched()
		}
		cancel()
	}()
	looks := 0
	expect.Equal(t, "Await", w.Await(ctx, func() bool { looks++; return false }), context.Canceled)
	expect.Equal(t, "it stopped polling", looks <= polls+yields+1, true)
	expect.Equal(t, "Asleep afterwards", w.Asleep(), false)
}
