package explore

import (
	"flag"
	"maps"
	"slices"
	"sync"
	"testing"

	"github.com/fenced-go/fenced/internal/event"
)

var subjects = flag.Uint64("subjects", 600, "how many random programs of each shape to hold to the axioms")

// forSubjects runs check on one in every so many of the random subjects.
func forSubjects(t *testing.T, every uint64, check func(t *testing.T, s *subject)) {
	if testing.Short() || slowBuild {
		every *= 10
	}
	for _, shape := range slices.Sorted(maps.Keys(shapes)) {
		t.Run(shape, func(t *testing.T) {
			var seed uint64
			t.Cleanup(func() {
				if t.Failed() {
					t.Logf("seed %d: %v", seed, generate(shape, seed))
				}
			})
			for seed = 0; seed < *subjects; seed += every {
				if check(t, generate(shape, seed)); t.Failed() {
					return
				}
			}
		})
	}
}

// collector gathers the graphs that workers own, and allows each only once.
type collector struct {
	t     *testing.T
	mutex sync.Mutex
	found map[string]verdict
}

func newCollector(t *testing.T) *collector { return &collector{t: t, found: map[string]verdict{}} }

func (c *collector) search(s *subject, workers, shard, shards int) map[string]verdict {
	programs := make([]Program, workers)
	for i := range programs {
		programs[i] = &driver{subject: s, onVisit: func(g *Graph, outcome Outcome) bool {
			if !g.Owned {
				return true
			}
			key, v := s.execution(g).String(), verdict{outcome, g.Racy()}
			c.mutex.Lock()
			defer c.mutex.Unlock()
			_, again := c.found[key]
			if c.found[key] = v; again {
				c.t.Errorf("visited twice: %s", key)
			}
			return !again
		}}
	}
	(&Search{Threads: s.threads, Shard: shard, Shards: shards}).All(programs...)
	return c.found
}

func all(t *testing.T, s *subject) map[string]verdict { return newCollector(t).search(s, 1, 0, 0) }

func same(t *testing.T, got, want map[string]verdict) {
	t.Helper()
	for key, v := range got {
		if wanted, found := want[key]; !found {
			t.Fatalf("visited, but not allowed: %s", key)
		} else if v != wanted {
			t.Fatalf("%s is %+v, want %+v", key, v, wanted)
		}
	}
	for key := range want {
		if _, found := got[key]; !found {
			t.Fatalf("never visited: %s", key)
		}
	}
}

func TestVisitsEachConsistentExecutionOnce(t *testing.T) {
	verdicts := map[verdict]int{}
	forSubjects(t, 1, func(t *testing.T, s *subject) {
		want := enumerate(s)
		same(t, all(t, s), want)
		for _, v := range want {
			verdicts[v]++
		}
	})
	if t.Logf("executions by verdict: %v", verdicts); len(verdicts) < 6 {
		t.Error("the subjects should have most outcomes, with and without a race")
	}
}

// Random programs seldom have these shapes, so each gets every mix of a few orders.
func TestRareShapes(t *testing.T) {
	const x, y, z = 0, 1, 2
	const rlx, sc = event.Relaxed, event.SeqCst
	r := func(l int32) step { return access(Read, l, sc) }
	w := func(l int32) step { return access(Write, l, sc) }
	plain := func(s step) step { s.Order = event.Plain; return s }
	weak := func(s step) step { s.Order = rlx; return s }
	beside := func(s step) step { s.Unsequenced = 1; return s }
	spawn := step{Action: Action{Kind: Spawn, Operand: 2}}
	for name, s := range map[string]*subject{
		"IRIW":                   newSubject([]step{w(x)}, []step{r(x), r(y)}, []step{r(y), r(x)}, []step{w(y)}),
		"Z6.U":                   newSubject([]step{w(x), w(y)}, []step{access(Update, y, sc), r(y)}, []step{w(y), r(x)}),
		"W+RWC":                  newSubject([]step{w(x), w(z)}, []step{r(z), r(y)}, []step{w(y), r(x)}),
		"W+RWC on one location":  newSubject([]step{w(x), w(x)}, []step{r(x), r(y)}, []step{w(y), r(x)}),
		"RWC with fences":        newSubject([]step{weak(w(x))}, []step{r(x), fence(sc), weak(r(y))}, []step{w(y), fence(sc), r(x)}),
		"fence before a read":    newSubject([]step{w(x), fence(sc), weak(w(y))}, []step{weak(r(y)), w(z)}, []step{w(z), r(x)}),
		"release sequence":       newSubject([]step{plain(w(x)), w(y), weak(w(y))}, []step{access(Update, y, sc)}, []step{r(y), plain(r(x))}),
		"fences carry":           newSubject([]step{plain(w(x)), fence(sc), w(y)}, []step{r(y), fence(sc), plain(r(x))}),
		"plain flag":             newSubject([]step{w(x), fence(sc), plain(w(y)), w(z)}, []step{r(y), plain(r(z)), fence(sc), r(x)}),
		"unsequenced":            newSubject([]step{w(x), w(z)}, []step{r(z), beside(weak(r(x))), r(y)}, []step{w(y), r(x)}),
		"unsequenced first":      newSubject([]step{w(x)}, []step{r(x), beside(r(z)), w(z)}, []step{r(z), w(y), r(x)}),
		"unsequenced, then back": newSubject([]step{w(x)}, []step{r(x), beside(weak(r(y))), w(x)}, []step{r(x), r(z)}, []step{w(z), w(x)}),
		"spawn":                  {2, [][]step{{w(x), spawn}, {w(y), r(x)}, {r(y)}}},
		"spawn after acquiring":  {3, [][]step{{w(x), w(z)}, {r(z), {Action: Action{Kind: Spawn, Operand: 3}}}, {w(y), r(x)}, {r(y)}}},
	} {
		t.Run(name, func(t *testing.T) {
			var open []*step
			for _, routine := range s.routines {
				for i := range routine {
					if routine[i].Order == sc {
						open = append(open, &routine[i])
					}
				}
			}
			weakenings := []event.Order{event.AcqRel, rlx}
			check := func() { same(t, all(t, s), enumerate(s)) }
			check()
			if slowBuild { // one worker has nothing to race with
				return
			}
			for i, first := range open {
				for _, second := range open[i:] {
					for mix := range 4 {
						first.Order, second.Order = weakenings[mix/2], weakenings[mix%2]
						check()
					}
					first.Order, second.Order = sc, sc
				}
			}
		})
	}
}

func TestLoopThatWritesIsTruncated(t *testing.T) {
	spin := access(Read, 0, event.Relaxed)
	spin.spins, spin.LoopWrites = true, true
	s := newSubject([]step{spin}, []step{access(Write, 0, event.Relaxed)})
	want := enumerate(s)
	if same(t, all(t, s), want); !slices.Contains(slices.Collect(maps.Values(want)), verdict{outcome: Truncated}) {
		t.Errorf("no execution is truncated: %v", want)
	}
}

func TestWorkersAndShardsShareTheGraphs(t *testing.T) {
	forSubjects(t, 5, func(t *testing.T, s *subject) {
		want := all(t, s)
		same(t, newCollector(t).search(s, 3, 0, 0), want)
		parts := newCollector(t)
		for shard := range 3 {
			alone, together := newCollector(t).search(s, 1, shard, 3), newCollector(t).search(s, 2, shard, 3)
			same(t, together, alone)
			parts.search(s, 1, shard, 3)
		}
		same(t, parts.found, want)
	})
}

func TestShardsAreOfLikeSize(t *testing.T) {
	for shard := range 4 {
		if got := len(newCollector(t).search(counters(7), 1, shard, 4)); got < 5040/6 || got > 5040/3 {
			t.Errorf("shard %d of 4 has %d of 5040 executions", shard, got)
		}
	}
}

// counters has n! executions.
func counters(n int) *subject {
	return newSubject(slices.Repeat([][]step{{access(Update, 0, event.AcqRel)}}, n)...)
}

func TestVisitStopsTheSearch(t *testing.T) {
	visits := 0
	search := &Search{Threads: 5}
	search.All(&driver{subject: counters(5), onVisit: func(*Graph, Outcome) bool { visits++; return visits < 7 }})
	if visits != 7 || !search.Stopped() {
		t.Errorf("%d visits, stopped: %v; want 7 and true", visits, search.Stopped())
	}
}

func TestMemoryDoesNotGrowWithExecutions(t *testing.T) {
	threads, want := 8, 40320
	if slowBuild {
		threads, want = 6, 720
	}
	executions := 0
	w := (&Search{Threads: threads}).newWalker(&driver{subject: counters(threads), onVisit: func(*Graph, Outcome) bool { executions++; return true }}, 1)
	w.extend(false)
	if executions != want {
		t.Fatalf("%d executions, want %d", executions, want)
	}
	// A path holds a graph for each revisit on it, and a view has a number for each thread.
	events := 3 * threads * threads
	for name, stack := range map[string]struct{ length, capacity, limit int }{
		"events":  {len(w.events), cap(w.events), events},
		"views":   {len(w.views), cap(w.views), events * threads},
		"saved":   {len(w.saved), cap(w.saved), 4 * events},
		"choices": {len(w.choices), cap(w.choices), events},
		"writes":  {len(w.locations[0].writes), cap(w.locations[0].writes), 2 * threads},
		"reads":   {len(w.locations[0].reads), cap(w.locations[0].reads), 2 * threads},
	} {
		if stack.length != 0 || stack.capacity > stack.limit {
			t.Errorf("%s has length %d and capacity %d, want 0 and at most %d", name, stack.length, stack.capacity, stack.limit)
		}
	}
}

func TestAdditionsWrap(t *testing.T) {
	for _, c := range []struct {
		operator  Operator
		old, want int64
	}{{Add, 1<<63 - 1, -1 << 63}, {AddInt32, 1<<31 - 1, -1 << 31}, {AddUint32, 1<<32 - 1, 0}} {
		if got, _ := (&Action{Operator: c.operator, Operand: 1}).apply(c.old); got != c.want {
			t.Errorf("operator %d takes %d to %d, want %d", c.operator, c.old, got, c.want)
		}
	}
}
