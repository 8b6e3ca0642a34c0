package main

import (
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"sync"
	"time"
)

// every calls f from one goroutine. No call is under way once stop has returned.
func every(interval time.Duration, f func()) (stop func()) {
	done, ticker := make(chan struct{}), time.NewTicker(interval)
	var running sync.WaitGroup
	running.Go(func() {
		for {
			select {
			case <-ticker.C:
				f()
			case <-done:
				return
			}
		}
	})
	return func() {
		ticker.Stop()
		close(done)
		running.Wait()
	}
}

// disturbance counts what the runtime was put through.
type disturbance struct {
	collections, processorChanges int64
	mostProcessors                int
}

// disturb keeps the collector busy and GOMAXPROCS moving, until stop restores both.
func disturb(random *rand.Rand) (stop func() disturbance) {
	processors, percent, before := runtime.GOMAXPROCS(0), debug.SetGCPercent(50), collections()
	// More threads than cores get preempted between any two instructions.
	d := disturbance{mostProcessors: 2 * processors}
	stopChanging := every(20*time.Millisecond, func() {
		if next := 1 + random.IntN(d.mostProcessors); runtime.GOMAXPROCS(next) != next {
			d.processorChanges++
		}
	})
	// The garbage has the type of the items, so it takes the place of one that was
	// freed too early.
	garbage := make([]*parcel, 4096)
	stopCollecting := every(10*time.Millisecond, func() {
		runtime.GC()
		for i := range garbage {
			garbage[i] = new(parcel)
		}
	})
	return func() disturbance {
		stopChanging()
		stopCollecting()
		runtime.GOMAXPROCS(processors)
		debug.SetGCPercent(percent)
		d.collections = collections() - before
		return d
	}
}

func collections() int64 {
	var stats debug.GCStats
	debug.ReadGCStats(&stats)
	return stats.NumGC
}
