package wake

import (
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/fenced-go/fenced/internal/arch"
	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
)

func inEachMode(t *testing.T, test func(*testing.T)) {
	t.Run("symmetric", test)
	t.Run("asymmetric", func(t *testing.T) {
		goAsymmetric(t)
		test(t)
	})
}

func goAsymmetric(t *testing.T) {
	t.Helper()
	if !arch.Tuned || mem.Checked {
		t.Skip("this build's fences are always symmetric")
	}
	t.Cleanup(func() { mode, barrier = symmetric, processBarrier })
	if becomeAsymmetric(); mode != asymmetric {
		t.Skip("the system has no process-wide barrier")
	}
}

// storeBuffering has two goroutines each store, fence, and load what the other
// stored. It returns the number of rounds in which both missed.
func storeBuffering(rounds int, left, right func()) (missed int) {
	type side struct {
		round, stored mem.Uint32
		_             [128]byte
	}
	var sides [2]side
	saw := [2][]bool{make([]bool, rounds), make([]bool, rounds)}
	var group sync.WaitGroup
	for i, fence := range []func(){left, right} {
		own, other := &sides[i], &sides[1-i]
		group.Go(func() {
			for round := range uint32(rounds) {
				own.round.Store(round+1, mem.SeqCst)
				for spins := 1; other.round.Load(mem.SeqCst) <= round; spins++ {
					if spins%256 == 0 {
						runtime.Gosched()
					}
				}
				own.stored.Store(round+1, mem.Relaxed)
				fence()
				saw[i][round] = other.stored.Load(mem.Relaxed) > round
			}
		})
	}
	group.Wait()
	for round := range rounds {
		if !saw[0][round] && !saw[1][round] {
			missed++
		}
	}
	return missed
}

func TestFencesForbidStoreBuffering(t *testing.T) {
	if !arch.Tuned {
		t.Skip("every access is sequentially consistent, and QEMU wrongly reorders them for arm64")
	}
	inEachMode(t, func(t *testing.T) {
		expect.Equal(t, "rounds in which both missed", storeBuffering(expect.Rounds(100_000), LightFence, HeavyFence), 0)
	})
}

func TestABarrierThatStopsWorkingIsRetired(t *testing.T) {
	goAsymmetric(t)
	const working = 100
	var calls atomic.Int32
	barrier = func() bool { return calls.Add(1) <= working && processBarrier() }
	expect.Equal(t, "rounds in which both missed", storeBuffering(10*working, LightFence, HeavyFence), 0)
	expect.Equal(t, "mode", mode, symmetric)
	expect.Equal(t, "calls of the barrier", calls.Load(), working+1)
}

func TestARefusedBarrierLeavesRealFences(t *testing.T) {
	barrier = func() bool { return false }
	defer func() { barrier = processBarrier }()
	becomeAsymmetric()
	expect.Equal(t, "mode", mode, symmetric)
}
