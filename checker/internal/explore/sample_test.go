package explore

import (
	"slices"
	"sync"
	"testing"
)

func (s *subject) spins() bool {
	return slices.ContainsFunc(slices.Concat(s.routines...), func(s step) bool { return s.spins })
}

func TestSamplesAreConsistent(t *testing.T) {
	forSubjects(t, 3, func(t *testing.T, s *subject) {
		(&Search{Threads: s.threads}).Sample(3, 30, &driver{subject: s, onVisit: func(g *Graph, outcome Outcome) bool {
			if outcome == Stale {
				t.Fatalf("a loop was left although it has something new to read: %v", s.execution(g))
			}
			if len(g.events) > 64-maxLocations { // a long spin does not fit in a relation
				return true
			}
			x := s.execution(g)
			if m := newAxioms(x); !m.consistent(x) || m.racy() != g.Racy() {
				t.Fatalf("%v: consistent is %v; racy is %v, want %v", x, m.consistent(x), g.Racy(), m.racy())
			}
			return true
		}})
	})
}

func TestSamplesReachEveryExecution(t *testing.T) {
	forSubjects(t, 5, func(t *testing.T, s *subject) {
		want, got := all(t, s), map[string]verdict{}
		if len(want) > 30 || s.spins() { // a sample goes round a loop, where a search stops
			return
		}
		(&Search{Threads: s.threads}).Sample(5, 200_000, &driver{subject: s, onVisit: func(g *Graph, outcome Outcome) bool {
			got[s.execution(g).String()] = verdict{outcome, g.Racy()}
			return len(got) < len(want)
		}})
		same(t, got, want)
	})
}

// samples returns the graphs of all shards, sorted.
func samples(s *subject, seed uint64, workers, shards int) (graphs []string) {
	var mutex sync.Mutex
	p := &driver{subject: s, onVisit: func(g *Graph, _ Outcome) bool {
		mutex.Lock()
		defer mutex.Unlock()
		graphs = append(graphs, s.execution(g).String())
		return true
	}}
	for shard := range shards {
		(&Search{Threads: s.threads, Shard: shard, Shards: shards}).Sample(seed, 25, slices.Repeat([]Program{p}, workers)...)
	}
	slices.Sort(graphs)
	return graphs
}

func TestSamplesDependOnTheSeedAlone(t *testing.T) {
	forSubjects(t, 10, func(t *testing.T, s *subject) {
		if alone, shared := samples(s, 1, 1, 1), samples(s, 1, 2, 3); len(alone) != 25 || !slices.Equal(alone, shared) {
			t.Fatalf("one worker draws\n%q\nbut three shards of two draw\n%q", alone, shared)
		}
	})
	if slices.Equal(samples(counters(6), 1, 1, 1), samples(counters(6), 2, 1, 1)) {
		t.Error("two seeds draw the same graphs")
	}
}
