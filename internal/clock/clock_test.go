package clock

import (
	"maps"
	"math/rand/v2"
	"testing"
)

// Step is Advance on a copy.
func (v View) Step(next Epoch) View {
	v.Advance(next)
	return v
}

// model is a view kept beside a plain map of the same events.
type model struct {
	view  View
	times map[int64]int64
}

func union(a, b map[int64]int64) map[int64]int64 {
	all := map[int64]int64{}
	maps.Copy(all, a)
	for thread, time := range b {
		all[thread] = max(all[thread], time)
	}
	return all
}

func TestViewsAgreeWithMaps(t *testing.T) {
	for _, threads := range []int64{2, 9, 70, 600} {
		random := rand.New(rand.NewPCG(1, uint64(threads)))
		running := make([]model, threads)
		published := make([]model, 8)
		if arena := new(Arena); threads < 70 {
			for thread := range running {
				running[thread].view = arena.Empty()
			}
		}
		for time := int64(1); time <= 3000; time++ {
			thread := random.Int64N(threads)
			m, slot := &running[thread], &published[random.IntN(len(published))]
			m.view, m.times = m.view.Step(Epoch{thread, time}), union(m.times, map[int64]int64{thread: time})
			switch random.IntN(3) {
			case 0:
				m.view, m.times = m.view.Acquire(slot.view), union(m.times, slot.times)
			case 1:
				*slot = model{Union(slot.view, m.view), union(slot.times, m.times)}
			default:
				*slot = *m
			}
			for _, checked := range []model{*m, *slot} {
				for other := range threads + 1 {
					last := checked.times[other]
					if !checked.view.Has(Epoch{other, last}) || checked.view.Has(Epoch{other, last + 1}) {
						t.Fatalf("%d threads, time %d: thread %d should be known just up to %d", threads, time, other, last)
					}
				}
			}
			other := published[random.IntN(len(published))]
			if want := maps.Equal(union(m.times, other.times), m.times); m.view.Covers(other.view) != want {
				t.Fatalf("%d threads, time %d: Covers should be %v", threads, time, want)
			}
		}
	}
}

func TestAcquiringWhatIsKnownAllocatesNothing(t *testing.T) {
	a, b := View{}.Step(Epoch{0, 1}), View{}.Step(Epoch{100, 2})
	both := Union(a, b)
	c := View{}.Step(Epoch{5, 3}).Acquire(both)
	if allocations := testing.AllocsPerRun(10, func() { c = c.Acquire(both).Acquire(a) }); allocations != 0 {
		t.Fatalf("%v allocations", allocations)
	}
}

func TestTakingTurnsAtALockNeedsNoJoin(t *testing.T) {
	const threads = 100
	// Only a walk of a thread's old tree can pick this up.
	marker := Epoch{threads, 1}
	var views [threads]View
	var lock View
	for turn := range int64(3 * threads) {
		thread := turn % threads
		v := views[thread].Step(Epoch{thread, turn + 1})
		if turn > threads {
			v.others = v.others.raise(marker)
		}
		if v = v.Acquire(lock); v.Has(marker) || !v.Covers(lock) {
			t.Fatalf("turn %d walked the old tree, or lost what the lock carried", turn)
		}
		views[thread], lock = v, v
	}
}

func TestTreesThatDifferEverywhereAreWalkedOnce(t *testing.T) {
	var early, late tree
	for thread := range int64(1000) {
		early, late = early.raise(Epoch{thread, 1}), late.raise(Epoch{thread, 2})
	}
	late.join(early)
	// Only a second walk can pick this up.
	leaf := early.root
	for leaf.children != nil {
		leaf = leaf.children[0]
	}
	leaf.times[0] = 3
	early, late = early.raise(Epoch{1000, 4}), late.raise(Epoch{1001, 5})
	if joined := late.join(early); joined.get(0) != 2 || joined.get(1000) != 4 || joined.get(1001) != 5 {
		t.Fatalf("threads 0, 1000 and 1001 are at %d, %d and %d", joined.get(0), joined.get(1000), joined.get(1001))
	}
}
