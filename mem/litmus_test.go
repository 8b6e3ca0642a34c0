package mem_test

import (
	"runtime"
	"sync"
	"testing"
	"time"

	"golang.org/x/sys/cpu"

	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
)

// These tests run litmus shapes on the processor. Each side counts upwards and
// never waits for the other, so a busy machine makes them less sharp, not slow.

// isolated has its cache line to itself, so that a store to it can be delayed.
type isolated struct {
	mem.Uint64
	_ cpu.CacheLinePad
}

// together runs two functions, starting them as close in time as it can.
func together(left, right func()) {
	var ready mem.Int32
	var both sync.WaitGroup
	for _, side := range []func(){left, right} {
		both.Go(func() {
			for ready.Add(1, mem.SeqCst); ready.Load(mem.SeqCst) < 2; {
				runtime.Gosched()
			}
			side()
		})
	}
	both.Wait()
}

// repeat runs trial, which returns how often one side saw the other move, until
// the sides have overlapped enough. The time limit only ends the search.
func repeat(t *testing.T, trial func(steps uint64) (overlaps int)) {
	t.Helper()
	steps, enough := expect.Rounds(50_000), expect.Rounds(20_000)
	overlaps := 0
	for start := time.Now(); overlaps < enough && time.Since(start) < time.Second/2; {
		overlaps += trial(uint64(steps))
	}
	t.Logf("the sides overlapped %d times", overlaps)
}

func TestMessagePassing(t *testing.T) {
	for name, flag := range map[string]struct {
		send    func(*isolated, uint64)
		receive func(*isolated) uint64
	}{
		"release and acquire": {
			func(x *isolated, v uint64) { x.Store(v, mem.Release) },
			func(x *isolated) uint64 { return x.Load(mem.Acquire) },
		},
		"fences": {
			func(x *isolated, v uint64) { mem.Fence(mem.Release); x.Store(v, mem.Relaxed) },
			func(x *isolated) uint64 { v := x.Load(mem.Relaxed); mem.Fence(mem.Acquire); return v },
		},
		"updates": {
			func(x *isolated, _ uint64) { x.Add(1, mem.Release) },
			func(x *isolated) uint64 { return x.Add(0, mem.Acquire) },
		},
	} {
		t.Run(name, func(t *testing.T) {
			repeat(t, func(steps uint64) (overlaps int) {
				var sent isolated
				messages := make([]mem.Cell[uint64], steps+1)
				stale := 0
				together(func() {
					for i := range steps {
						messages[i+1].Set(i + 1)
						flag.send(&sent, i+1)
					}
				}, func() {
					var last uint64
					for range steps {
						if i := flag.receive(&sent); i != last {
							last = i
							overlaps++
							if messages[i].Get() != i {
								stale++
							}
						}
					}
				})
				expect.Equal(t, "messages missing after their flag was seen", stale, 0)
				return overlaps
			})
		})
	}
}

func TestStoreBuffering(t *testing.T) {
	for name, storeThenLoad := range map[string]func(mine, theirs *isolated, v uint64) uint64{
		"SeqCst accesses": func(mine, theirs *isolated, v uint64) uint64 {
			mine.Store(v, mem.SeqCst)
			return theirs.Load(mem.SeqCst)
		},
		"SeqCst fences": func(mine, theirs *isolated, v uint64) uint64 {
			mine.Store(v, mem.Relaxed)
			mem.Fence(mem.SeqCst)
			return theirs.Load(mem.Relaxed)
		},
	} {
		t.Run(name, func(t *testing.T) {
			repeat(t, func(steps uint64) int {
				var x, y isolated
				side := func(mine, theirs *isolated, saw []uint64) func() {
					return func() {
						for i := range steps {
							saw[i+1] = storeThenLoad(mine, theirs, i+1)
						}
					}
				}
				left, right := make([]uint64, steps+1), make([]uint64, steps+1)
				together(side(&x, &y, left), side(&y, &x, right))
				weak, overlaps := mutualMisses(left, right)
				expect.Equal(t, "pairs of steps that each missed the other's store", weak, 0)
				return overlaps
			})
		})
	}
}

// mutualMisses takes what each side loaded after its i-th store. Loads never go
// backwards, so if any step that left[i] missed also missed i, the first did.
func mutualMisses(left, right []uint64) (misses, overlaps int) {
	for i := 1; i < len(left); i++ {
		if missed := left[i] + 1; missed < uint64(len(right)) && right[missed] < uint64(i) {
			misses++
		}
		if left[i] != left[i-1] {
			overlaps++
		}
	}
	return misses, overlaps
}

func TestWideStoresAreNotTorn(t *testing.T) {
	repeat(t, func(steps uint64) (overlaps int) {
		var x isolated
		torn := 0
		together(func() {
			for i := range steps {
				x.Store(i<<32|i, mem.Relaxed)
			}
		}, func() {
			var last uint64
			for range steps {
				if v := x.Load(mem.Relaxed); v != last {
					last = v
					overlaps++
					if uint32(v>>32) != uint32(v) {
						torn++
					}
				}
			}
		})
		expect.Equal(t, "loads whose halves came from different stores", torn, 0)
		return overlaps
	})
}
