package queue

import (
	"runtime"
	"slices"
	"sync"
	"testing"
	"weak"

	"github.com/leanovate/gopter/gen"

	"github.com/fenced-go/fenced/internal/expect"
)

type result struct {
	item int64
	ok   bool
}

func pop(q *Queue[int64]) result {
	item, ok := q.TryPop()
	return result{item, ok}
}

func TestAgainstModel(t *testing.T) {
	expect.Machine[[]int64, *Queue[int64], result]{
		Initial:   gen.Const([]int64{}),
		New:       func([]int64) *Queue[int64] { return New[int64]() },
		Arguments: gen.Int64Range(0, 9),
		Steps: []expect.Step[[]int64, *Queue[int64], result]{{
			Name:  "Push",
			Model: func(items []int64, item int64) ([]int64, result) { return append(slices.Clip(items), item), result{} },
			Run: func(q *Queue[int64], item int64) result {
				q.Push(item)
				return result{}
			},
		}, {
			Name: "TryPop",
			Model: func(items []int64, _ int64) ([]int64, result) {
				if len(items) == 0 {
					return items, result{}
				}
				return items[1:], result{items[0], true}
			},
			Run: func(q *Queue[int64], _ int64) result { return pop(q) },
		}},
	}.Check(t)
}

func TestPoppedPointerIsNotRetained(t *testing.T) {
	q := New[*[64]int]()
	push := func() weak.Pointer[[64]int] {
		item := new([64]int)
		q.Push(item)
		return weak.Make(item)
	}
	items := []weak.Pointer[[64]int]{push(), push()}
	for popped := range items {
		q.TryPop()
		runtime.GC()
		for i, item := range items {
			expect.Equal(t, "item is alive", item.Value() != nil, i > popped)
		}
	}
	runtime.KeepAlive(q)
}

// Each goroutine pushes before it pops, so the queue is never empty for it.
func TestEveryItemComesOutOnceAndInOrder(t *testing.T) {
	const goroutines = 8
	type item struct{ from, number int }
	q, rounds := New[item](), expect.Rounds(20_000)
	var seen [goroutines][]item
	var all sync.WaitGroup
	for me := range goroutines {
		all.Go(func() {
			var next [goroutines]int
			for i := range rounds {
				q.Push(item{me, i})
				x, ok := q.TryPop()
				if !ok || x.number < next[x.from] {
					t.Errorf("TryPop = %v, %t, after the items below %v", x, ok, next)
					return
				}
				next[x.from], seen[me] = x.number+1, append(seen[me], x)
			}
		})
	}
	all.Wait()
	distinct := map[item]bool{}
	for _, x := range slices.Concat(seen[:]...) {
		distinct[x] = true
	}
	expect.Equal(t, "distinct items", len(distinct), goroutines*rounds)
}

func TestAllocatesOneNodeForEachPush(t *testing.T) {
	q := New[[4]int]()
	expect.Allocations(t, 1, func() {
		q.Push([4]int{1})
		q.TryPop()
		q.TryPop()
	})
}

func TestMisuseOfTheZeroValuePanics(t *testing.T) {
	var q Queue[int]
	expect.Panic(t, "must come from New", func() { q.Push(1) })
	expect.Panic(t, "must come from New", func() { q.TryPop() })
}
