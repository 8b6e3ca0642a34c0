package main

import (
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fenced-go/fenced/bench/internal/gobench"
)

func TestMeasure(t *testing.T) {
	const source = "testdata/workloads"
	builds, err := compile(t.Context(), source, t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	measureOnly := func(name string, targets ...target) (*results, error) {
		workloads, err := builds[0].list(t.Context(), source)
		if err != nil {
			t.Fatal(err)
		}
		workloads = slices.DeleteFunc(workloads, func(w *workload) bool { return w.name != name })
		return measure(t.Context(), builds, workloads, options{targets: targets, rounds: 2, duration: time.Millisecond}, io.Discard)
	}

	r, err := measureOnly("Good", target{workload: "Good", peer: "peer.A"})
	if err != nil {
		t.Fatal(err)
	}
	w := r.find("Good")
	var names []string
	for _, s := range w.series {
		names = append(names, s.name)
		if len(s.samples) != 2*targetTurns {
			t.Errorf("%s has %d samples, want %d", s.name, len(s.samples), 2*targetTurns)
		}
	}
	if want := []string{tuned, "tuned.Variant", purego, "purego.Variant", "peer.A"}; !slices.Equal(names, want) || w.group != "toy" {
		t.Errorf("group %s has %v, want toy to have %v", w.group, names, want)
	}
	for name, want := range map[string]float64{tuned: 1, purego: 2} {
		if got := slices.Compact(w.find(name).values("tag")); !slices.Equal(got, []float64{want}) {
			t.Errorf("%s ran the builds tagged %v, want %v", name, got, want)
		}
	}

	for name, want := range map[string]string{"Alone": "one for a peer", "Wrong": "lost an item", "Good": "needs the peer absent"} {
		if _, err := measureOnly(name, target{workload: "Good", peer: "absent"}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

func TestOnlyAFirstSampleIsTakenAgainForBeingShort(t *testing.T) {
	c := &contender{series: &series{}, estimates: []float64{1000}}
	var asked []int
	for _, each := range []float64{10, 1} {
		err := c.addSample(time.Millisecond, func(iterations int) (gobench.Result, error) {
			asked = append(asked, iterations)
			return gobench.Result{Iterations: iterations, Metrics: map[string]float64{timeUnit: each}}, nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if want := []int{1000, 100_000, 100_000}; !slices.Equal(asked, want) || len(c.samples) != 2 {
		t.Errorf("ran %v iterations and kept %d samples, want %v and 2", asked, len(c.samples), want)
	}
}

func TestTargetWithoutWorkloadFailsEvenWhenFilteredOut(t *testing.T) {
	o := options{source: "testdata/workloads", targets: []target{{workload: "Renamed"}}, filter: regexp.MustCompile("Good"), rounds: 1, duration: time.Millisecond}
	if err := run(t.Context(), o, io.Discard, io.Discard); err == nil || !strings.Contains(err.Error(), "Renamed, which is missing") {
		t.Errorf("got %v, want a missing workload", err)
	}
}
