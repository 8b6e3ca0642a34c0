package spinlock_test

import (
	"errors"
	"runtime"
	"sync"
	"testing"
	"testing/synctest"
	"weak"

	"github.com/leanovate/gopter/gen"

	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/spinlock"
)

func addTo(g spinlock.Guarded[int], n int) (sum int) {
	h := g.Lock()
	defer h.Unlock()
	*h.Value() += n
	return *h.Value()
}

func TestTakeGetsEveryWorkersWrites(t *testing.T) {
	g := spinlock.NewGuarded(0, nil)
	var workers sync.WaitGroup
	defer workers.Wait()
	for range 8 {
		share := g.Split()
		workers.Go(func() {
			defer share.Drop()
			for range 10 {
				addTo(share, 1)
			}
		})
	}
	for ; ; runtime.Gosched() {
		if sum, ok := g.Take(); ok {
			expect.Equal(t, "sum", sum, 80)
			return
		}
	}
}

func TestTakeWaitsForAHoldThatOutlivesItsShare(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := spinlock.NewGuarded(0, nil)
		share := g.Split()
		h := share.Lock()
		share.Drop()
		taken := make(chan int)
		go func() {
			value, _ := g.Take()
			taken <- value
		}()
		synctest.Wait()
		*h.Value() = 7
		h.Unlock()
		expect.Equal(t, "the value taken", <-taken, 7)
	})
}

func TestTakeLeavesNothingAlive(t *testing.T) {
	g := spinlock.NewGuarded(new([64]byte), nil)
	stale := g
	value, _ := g.Take()
	watched := weak.Make(value)
	runtime.GC()
	expect.Equal(t, "collected", watched.Value() == nil, true)
	runtime.KeepAlive(stale)
}

func TestSharesDoNotAllocate(t *testing.T) {
	g := spinlock.NewGuarded(0, nil)
	expect.Allocations(t, 0, func() {
		share := g.Split()
		addTo(share, 1)
		g.Take()
		share.Drop()
	})
}

func notNegative(n *int) error {
	if *n < 0 {
		return errors.New("it is negative")
	}
	return nil
}

func TestMisuseBrokenInvariantPanicsOnlyInCheckedBuilds(t *testing.T) {
	g := spinlock.NewGuarded(1, notNegative)
	h := g.Lock()
	*h.Value() = -1 // allowed until the Unlock
	*h.Value() = 0
	h.Unlock()
	if mem.Checked {
		expect.Panic(t, "broken at NewGuarded: it is negative", func() { spinlock.NewGuarded(-1, notNegative) })
		expect.Panic(t, "broken at Unlock: it is negative", func() { addTo(g, -1) })
	} else {
		spinlock.NewGuarded(-1, notNegative)
		addTo(g, -1)
	}
	expect.Equal(t, "the value, under a lock that was freed", addTo(g, 1), 0)
}

func TestMisuseOfASpentSharePanics(t *testing.T) {
	g := spinlock.NewGuarded(0, nil)
	dropped, stale := g.Split(), g
	dropped.Drop()
	g.Take()
	for share, message := range map[*spinlock.Guarded[int]]string{
		&dropped: "dropped, taken or zero", &g: "dropped, taken or zero", {}: "dropped, taken or zero", &stale: "last share is gone",
	} {
		expect.Panic(t, message, func() { share.Lock() })
		expect.Panic(t, message, func() { _, _ = share.LockContext(t.Context()) })
		expect.Panic(t, message, func() { share.TryLock() })
		expect.Panic(t, message, func() { share.Split() })
		expect.Panic(t, message, func() { share.Take() })
		expect.Panic(t, message, share.Drop)
	}
}

func TestMisuseOfASpentHoldPanics(t *testing.T) {
	g := spinlock.NewGuarded(0, nil)
	expectSpent := func(h spinlock.Hold[int]) {
		t.Helper()
		expect.Panic(t, "does not hold its lock", func() { h.Value() })
		expect.Panic(t, "does not hold its lock", h.Unlock)
	}
	h := g.Lock()
	stale := h
	refused, _ := g.TryLock()
	expectSpent(refused)
	h.Unlock()
	expectSpent(stale)
	next := g.Lock()
	expectSpent(h)
	next.Unlock()
}

func TestSharesAgainstModel(t *testing.T) {
	type model struct{ shares, value int }
	type shares = []spinlock.Guarded[int]
	// pick moves a share to the end.
	pick := func(s *shares, i int64) *spinlock.Guarded[int] {
		chosen, last := &(*s)[int(i)%len(*s)], &(*s)[len(*s)-1]
		*chosen, *last = *last, *chosen
		return last
	}
	const refused = -1
	expect.Machine[model, *shares, int]{
		Initial:   gen.Const(model{shares: 1}),
		New:       func(model) *shares { return &shares{spinlock.NewGuarded(0, notNegative)} },
		Arguments: gen.Int64Range(0, 9),
		Steps: []expect.Step[model, *shares, int]{{
			Name:  "add",
			Model: func(m model, n int64) (model, int) { m.value += int(n); return m, m.value },
			Run:   func(s *shares, n int64) int { return addTo(*pick(s, n), int(n)) },
		}, {
			Name:    "Split",
			Allowed: func(m model) bool { return m.shares < 4 },
			Model:   func(m model, _ int64) (model, int) { m.shares++; return m, 0 },
			Run:     func(s *shares, i int64) int { part := pick(s, i).Split(); *s = append(*s, part); return 0 },
		}, {
			Name:    "Drop",
			Allowed: func(m model) bool { return m.shares > 1 },
			Model:   func(m model, _ int64) (model, int) { m.shares--; return m, 0 },
			Run:     func(s *shares, i int64) int { pick(s, i).Drop(); *s = (*s)[:len(*s)-1]; return 0 },
		}, {
			Name: "Take, and start again",
			Model: func(m model, _ int64) (model, int) {
				if m.shares > 1 {
					return m, refused
				}
				return model{shares: 1}, m.value
			},
			Run: func(s *shares, i int64) int {
				value, ok := pick(s, i).Take()
				if !ok {
					return refused
				}
				*s = shares{spinlock.NewGuarded(0, notNegative)}
				return value
			},
		}},
	}.Check(t)
}
