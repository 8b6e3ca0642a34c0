package main

import (
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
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

func TestTargetWithoutWorkloadFailsEvenWhenFilteredOut(t *testing.T) {
	o := options{source: "testdata/workloads", targets: []target{{workload: "Renamed"}}, filter: regexp.MustCompile("Good"), rounds: 1, duration: time.Millisecond}
	if err := run(t.Context(), o, io.Discard, io.Discard); err == nil || !strings.Contains(err.Error(), "Renamed, which is missing") {
		t.Errorf("got %v, want a missing workload", err)
	}
}
