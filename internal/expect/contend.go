package expect

import (
	"sync"
	"sync/atomic"
	"time"
)

// Contend calls step over and over from several goroutines, and returns the
// number of calls.
//
// A fixed number of calls can end before a second core joins in, so it goes on
// until the goroutines have alternated often. The time limit only ends the search
// on a machine that never runs them together.
func Contend(step func()) (calls int) {
	const goroutines, callsPerTurn = 4, 8
	var last, alternations, turns atomic.Int64
	enough := int64(Rounds(20_000))
	start := time.Now()
	var all sync.WaitGroup
	for me := range int64(goroutines) {
		all.Go(func() {
			for done := false; !done; done = alternations.Load() >= enough || time.Since(start) > time.Second/2 {
				for range callsPerTurn {
					step()
				}
				turns.Add(1)
				if last.Swap(me) != me {
					alternations.Add(1)
				}
			}
		})
	}
	all.Wait()
	return int(turns.Load()) * callsPerTurn
}
