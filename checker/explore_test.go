//go:build fenced

package checker_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/spinlock"
)

var all, each = checktest.All, checktest.Each

// outcomes returns what body returns in its executions, which must all hold.
func outcomes(t *testing.T, body func() string, options ...checker.Option) (string, *checker.Exploration) {
	t.Helper()
	seen := map[string]bool{}
	x := checker.Explore(t, func() { seen[body()] = true }, options...)
	return strings.Join(slices.Sorted(maps.Keys(seen)), " "), x
}

func storeBuffering(store mem.StoreOrder, between func(), load mem.LoadOrder) func() string {
	return func() string {
		var flags [2]mem.Int32
		var seen [2]int32
		each(2, func(i int) {
			flags[i].Store(1, store)
			between()
			seen[i] = flags[1-i].Load(load)
		})
		return fmt.Sprintf("%d%d", seen[0], seen[1])
	}
}

func TestOutcomes(t *testing.T) {
	var unused mem.Int64
	for name, c := range map[string]struct {
		body       func() string
		want       string
		executions int64
	}{
		"store buffering":            {storeBuffering(mem.Release, func() {}, mem.Acquire), "00 01 10 11", 4},
		"sequentially consistent":    {storeBuffering(mem.SeqCst, func() {}, mem.SeqCst), "01 10 11", 3},
		"with an unused load":        {storeBuffering(mem.SeqCst, func() { unused.Load(mem.Relaxed) }, mem.SeqCst), "01 10 11", 3},
		"with full fences":           {storeBuffering(mem.Relaxed, func() { mem.Fence(mem.SeqCst) }, mem.Relaxed), "01 10 11", 3},
		"with acquire-release fence": {storeBuffering(mem.Relaxed, func() { mem.Fence(mem.AcqRel) }, mem.Relaxed), "00 01 10 11", 4},
		"a store never splits an update": {func() string {
			var x mem.Uint64
			all(func() { x.Add(1, mem.Relaxed) }, func() { x.Store(10, mem.Relaxed) })
			return fmt.Sprint(x.Load(mem.Relaxed))
		}, "10 11", 2},
		"every modification order": {func() string {
			var x, y mem.Int64
			all(func() { x.Store(1, mem.Relaxed); y.Store(2, mem.Relaxed) }, func() { y.Store(1, mem.Relaxed); x.Store(2, mem.Relaxed) })
			return fmt.Sprintf("%d%d", x.Load(mem.Relaxed), y.Load(mem.Relaxed))
		}, "11 12 21 22", 4},
		"one compare-and-swap of a pointer wins": {func() string {
			var p mem.Pointer[int]
			each(3, func(i int) { p.CompareAndSwap(nil, &i, mem.AcqRel, mem.Acquire) })
			return fmt.Sprint(*p.Load(mem.Relaxed))
		}, "0 1 2", 3},
		"32 bits wrap": {func() string {
			var signed mem.Int32
			var unsigned mem.Uint32
			each(2, func(int) { signed.Add(math.MaxInt32, mem.Relaxed); unsigned.Add(math.MaxUint32, mem.Relaxed) })
			return fmt.Sprintf("%v,%v", signed.CompareAndSwap(-2, 0, mem.Relaxed, mem.Relaxed), unsigned.Swap(0, mem.Relaxed))
		}, "true,4294967294", 4},
		"goroutines start goroutines": {func() string {
			var x mem.Int64
			each(2, func(int) { each(2, func(int) { x.Add(1, mem.Relaxed) }) })
			return fmt.Sprint(x.Load(mem.Relaxed))
		}, "4", 24},
		"sixteen goroutines": {func() string {
			var flags [16]mem.Bool
			each(16, func(i int) {
				if flags[i].Store(true, mem.Relaxed); i%2 == 0 {
					flags[i+1].Load(mem.Relaxed)
				}
			})
			return "done"
		}, "done", 256},
	} {
		t.Run(name, func(t *testing.T) {
			got, x := outcomes(t, c.body)
			if got != c.want || x.Executions != c.executions || x.Verdict != checker.Holds {
				t.Fatalf("want %q in %d executions, got %q:\n%v", c.want, c.executions, got, x)
			}
		})
	}
}

func increments(n int) func() {
	return func() {
		var x mem.Int64
		each(n, func(int) { x.Add(1, mem.Relaxed) })
		if x.Load(mem.Relaxed) != int64(n) {
			panic("an increment was lost")
		}
	}
}

func TestTheBodyRunsOnceForEachExecution(t *testing.T) {
	runs, body := int64(0), increments(5)
	if x := checker.Explore(t, func() { runs++; body() }); x.Executions != 120 || runs != 120 {
		t.Fatalf("%d runs for:\n%v", runs, x)
	}
}

var global mem.Int64

func TestAnAtomicFromOutsideStartsEachRunTheSame(t *testing.T) {
	got, _ := outcomes(t, func() string {
		each(3, func(int) { global.Add(1, mem.Relaxed) })
		return fmt.Sprint(global.Load(mem.Relaxed))
	})
	if got != "3" {
		t.Fatal(got)
	}
}

func TestAVariableThatIsZeroedStartsAgain(t *testing.T) {
	type node struct {
		count mem.Int64
		data  mem.Cell[int]
		lock  spinlock.Mutex
	}
	got, x := outcomes(t, func() string {
		n := new(node)
		for range 2 {
			*n = node{}
			n.lock.Lock()
			each(2, func(int) { n.count.Add(1, mem.Relaxed) })
		}
		return fmt.Sprint(n.count.Load(mem.Relaxed))
	})
	if got != "2" || x.Executions != 4 {
		t.Fatalf("got %s:\n%v", got, x)
	}
	failing(t, "uninitialized-read", func() {
		nodes := make([]node, 1)
		nodes[0].data.Set(1)
		clear(nodes)
		nodes[0].data.Get()
	})
}

func TestShardsAndWorkersDivideTheExecutions(t *testing.T) {
	var lock sync.Mutex
	visits := map[[5]int64]int{}
	body := func() {
		var x mem.Int64
		var order [5]int64
		each(len(order), func(i int) { order[i] = x.Add(1, mem.Relaxed) })
		lock.Lock()
		defer lock.Unlock()
		visits[order]++
	}
	var total int64
	for shard := 1; shard <= 3; shard++ {
		x := checker.Explore(t, body, checker.Shard(shard, 3), checker.Parallel())
		if total += x.Executions; x.Executions == 0 || x.Verdict != checker.Undecided {
			t.Error(x)
		}
	}
	if total != 120 || len(visits) != 120 {
		t.Fatalf("%d executions, %d of them distinct", total, len(visits))
	}
	if x := checker.Explore(t, body, checker.Parallel()); x.Executions != 120 || x.Verdict != checker.Holds {
		t.Fatal(x)
	}
}

func TestRandomIsSeededAndNeverHolds(t *testing.T) {
	sample := func(seed uint64) (drawn string) {
		body := storeBuffering(mem.Relaxed, func() {}, mem.Relaxed)
		got, x := outcomes(t, func() string {
			outcome := body()
			drawn += outcome
			return outcome
		}, checker.Random(seed, 200))
		if got != "00 01 10 11" || x.Executions != 200 || x.Verdict != checker.Undecided {
			t.Fatalf("outcomes %q:\n%v", got, x)
		}
		return drawn
	}
	if first := sample(1); first != sample(1) || first == sample(2) {
		t.Fatal("the seed alone should decide the executions")
	}
}

func BenchmarkExplore(b *testing.B) {
	for name, body := range map[string]func(){
		"ainc9": increments(9),
		"arc8": func() {
			var count mem.Int64
			var data mem.Cell[int]
			count.Store(8, mem.Relaxed)
			data.Set(42)
			each(8, func(int) {
				data.Get()
				if count.Add(-1, mem.Release) == 0 {
					mem.Fence(mem.Acquire)
					data.Set(0)
				}
			})
			if data.Get() != 0 {
				panic("nobody was last")
			}
		},
	} {
		for workers, options := range map[string][]checker.Option{"one": nil, "parallel": {checker.Parallel()}} {
			b.Run(name+"/"+workers, func(b *testing.B) {
				var executions int64
				for b.Loop() {
					executions += checker.Explore(b, body, options...).Executions
				}
				b.ReportMetric(float64(executions)/b.Elapsed().Seconds(), "executions/s")
			})
		}
	}
}
