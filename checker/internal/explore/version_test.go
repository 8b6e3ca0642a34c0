package explore

import (
	"slices"
	"testing"

	"github.com/fenced-go/fenced/internal/event"
)

// grownFrom reports whether x has all of old, unchanged.
func (x *execution) grownFrom(old *execution) bool {
	for t, thread := range old.threads {
		if len(x.threads[t]) < len(thread) || !slices.Equal(x.threads[t][:len(thread)], thread) {
			return false
		}
	}
	for l, writes := range old.mo {
		if !slices.Equal(slices.DeleteFunc(slices.Clone(x.mo[l]), func(n name) bool { return !slices.Contains(writes, n) }), writes) {
			return false
		}
	}
	return true
}

// A program that must run again at each new Version relies on both halves: it
// never misses a change, and it never runs for a graph that is not visited.
func TestVersionChangesOnceForEachGraph(t *testing.T) {
	check := func(t *testing.T, s *subject) {
		for _, run := range []func(*Search, Program){
			func(search *Search, p Program) { search.All(p) },
			func(search *Search, p Program) { search.Shards = 2; search.All(p) },
			func(search *Search, p Program) { search.Sample(1, 50, p) },
		} {
			var last *execution
			var version uint64
			runs, visits := 0, 0
			look := func(g *Graph) {
				x := s.execution(g)
				if last == nil || g.Version != version {
					runs++
				} else if !x.grownFrom(last) {
					t.Fatalf("one version has both\n%v\n%v", last, x)
				}
				last, version = x, g.Version
			}
			run(&Search{Threads: s.threads}, &driver{s, look, func(g *Graph, _ Outcome) bool { look(g); visits++; return true }})
			if runs != visits {
				t.Fatalf("%d versions for %d graphs", runs, visits)
			}
		}
	}
	forSubjects(t, 5, check)
	// Here a sample tries an update that is inconsistent, and takes it back.
	const sc = event.SeqCst
	check(t, newSubject([]step{access(Write, 1, sc), access(Read, 0, sc)}, []step{access(Write, 0, sc), access(Update, 1, sc)}))
}

func TestFirstGraphReadsAndWritesLast(t *testing.T) {
	forSubjects(t, 5, func(t *testing.T, s *subject) {
		(&Search{Threads: s.threads}).All(&driver{subject: s, onVisit: func(g *Graph, _ Outcome) bool {
			last := [maxLocations]ID{None, None, None, None}
			for id := range ID(len(g.events)) {
				e := g.At(id)
				if e.Kind == Read && e.From != last[e.Action.Location] || e.Kind == Write && !slices.IsSorted(g.Writes(e.Action.Location)) {
					t.Errorf("event %d of the first graph is not maximal: %v", id, s.execution(g))
				}
				if e.Kind == Write {
					last[e.Action.Location] = id
				}
			}
			return false
		}})
	})
}
