package explore

import (
	"errors"
	"slices"
	"testing"
)

// replayed returns the graphs that a token leads to.
func replayed(t *testing.T, s *subject, token string) (graphs []string) {
	t.Helper()
	err := (&Search{Threads: s.threads}).One(&driver{subject: s, onVisit: func(g *Graph, _ Outcome) bool {
		if graphs = append(graphs, s.execution(g).String()); !g.Owned || g.Token() != token {
			t.Errorf("the graph of %q has the token %q, and Owned is %v", token, g.Token(), g.Owned)
		}
		return true
	}}, token)
	if err != nil {
		t.Fatalf("token %q: %v", token, err)
	}
	return graphs
}

func TestTokenLeadsBackToItsGraph(t *testing.T) {
	forSubjects(t, 5, func(t *testing.T, s *subject) {
		p := &driver{subject: s, onVisit: func(g *Graph, _ Outcome) bool {
			if got, want := replayed(t, s, g.Token()), s.execution(g).String(); !slices.Equal(got, []string{want}) {
				t.Fatalf("token %q gives %q, want %q", g.Token(), got, want)
			}
			return true
		}}
		(&Search{Threads: s.threads}).All(p)
		(&Search{Threads: s.threads, Shard: 1, Shards: 2}).All(p)
		(&Search{Threads: s.threads}).Sample(7, 20, p)
	})
}

func TestTokenOfAnotherProgramVisitsNothing(t *testing.T) {
	for _, token := range []string{"p0.z", "pz.1"} {
		if graphs := replayed(t, counters(2), token); len(graphs) > 0 {
			t.Errorf("token %q gives %q", token, graphs)
		}
	}
}

func TestMalformedToken(t *testing.T) {
	for _, token := range []string{"", "x", "s", "s-1", "s!", "p1", "p1.!", "p-1.1", "pzzzzzzzzzz.1", "1.1", "p1..1", "p1.0", "p1.1.0.1"} {
		if err := (&Search{Threads: 1}).One(&driver{subject: counters(1)}, token); !errors.Is(err, ErrToken) {
			t.Errorf("token %q gives %v, want ErrToken", token, err)
		}
	}
}
