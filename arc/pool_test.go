package arc

import (
	"math"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/fenced-go/fenced/internal/expect"
)

// numbered returns a pool of the values 1, 2 and so on, and those that it has released.
func numbered(capacity int) (*Pool[int], *[]int) {
	made, released := 0, new([]int)
	return NewPool(capacity, func() int { made++; return made }, func(v int) { *released = append(*released, v) }), released
}

func TestAPoolKeepsExactlyItsCapacity(t *testing.T) {
	for _, capacity := range []int{1, 2, 7} {
		pool, released := numbered(capacity)
		for round := range 3 {
			var held []Arc[int]
			for range capacity + 1 {
				held = append(held, pool.Get())
			}
			for i := range held {
				held[i].Drop()
			}
			runtime.GC()
			expect.Equal(t, "values that found no room", len(*released), round+1)
		}
		pool.Drain()
		slices.Sort(*released)
		expect.Equal(t, "distinct values released", len(slices.Compact(*released)), capacity+3)
	}
}

func TestASearchVisitsEveryPlaceOnce(t *testing.T) {
	for n := 1; n <= 8; n++ {
		for start := range n {
			visited := 0
			for step := range n {
				visited += 1 << outwards(start, step, n)
			}
			expect.Equal(t, "places visited", visited, 1<<n-1)
		}
	}
}

func TestAPoolCycleDoesNotAllocate(t *testing.T) {
	pool := NewPool(2, func() []byte { return make([]byte, 64) }, nil)
	var s Slot[[]byte]
	cycle := func() {
		a := pool.Get()
		w := a.Downgrade()
		s.Store(a.Clone())
		w.Drop()
		a.Drop()
	}
	defer drain(&s)
	cycle()
	expect.Allocations(t, 0, cycle)
}

func TestAWeakNeverSeesAValuesNextLife(t *testing.T) {
	pool, _ := numbered(1)
	a := pool.Get()
	w := a.Downgrade()
	a.Drop()
	b := pool.Get()
	expect.Equal(t, "the reused value", b.Get(), 1)
	expect.Equal(t, "Unique", b.Unique(), true)
	_, ok := w.Upgrade()
	expect.Equal(t, "Upgrade", ok, false)
	w.Drop()
	b.Drop()
}

func TestACopyOnWriteJoinsThePoolAndAnUnwrappedValueLeaves(t *testing.T) {
	pool, released := numbered(2)
	a := pool.Get()
	b := a.Clone()
	b.MakeUnique(func(v int) int { return -v })
	b.Drop()
	a.TryUnwrap()
	expect.Equal(t, "releases before Drain", len(*released), 0)
	pool.Drain()
	expect.Equal(t, "only the copy is released", slices.Equal(*released, []int{-1}), true)
}

func TestAPoolWorksAfterItsFunctionsPanic(t *testing.T) {
	releases, fail := 0, true
	pool := NewPool(1, func() int {
		if fail {
			panic("cannot create")
		}
		return 1
	}, func(int) {
		releases++
		panic("cannot close")
	})
	expect.Panic(t, "cannot create", func() { pool.Get() })
	fail = false
	a, b := pool.Get(), pool.Get()
	a.Drop()
	expect.Panic(t, "cannot close", func() { b.Drop() })
	expect.Panic(t, "cannot close", pool.Drain)
	pool.Drain()
	expect.Equal(t, "releases", releases, 2)
}

func TestMisuseOfACopyPanicsWhileItsValueIsIdle(t *testing.T) {
	pool := NewPool(2, func() string { return "value" }, nil)
	a := pool.Get()
	stale := a
	a.Drop()
	expectUnusable(t, stale, "has been released")
	b, c := pool.Get(), pool.Get()
	expect.Equal(t, "the value was pooled twice", b.Same(c), false)
}

func TestMisuseOfNewPoolPanics(t *testing.T) {
	for _, capacity := range []int{0, -1, maxCapacity + 1, math.MaxInt} {
		expect.Panic(t, "capacity", func() { numbered(capacity) })
	}
	expect.Panic(t, "create function", func() { NewPool[int](1, nil, nil) })
	expect.Panic(t, "not from NewPool", func() { new(Pool[int]).Get() })
}

func TestAPoolWorksAfterGOMAXPROCSRises(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	var live atomic.Int64
	pool := NewPool(8, func() *int { live.Add(1); return new(int) }, func(*int) { live.Add(-1) })
	runtime.GOMAXPROCS(4)
	expect.Contend(func() {
		a := pool.Get()
		if *a.Get()++; !a.Drop() {
			t.Error("a value from the pool had another owner")
		}
	})
	pool.Drain()
	expect.Equal(t, "values not released", live.Load(), 0)
}
