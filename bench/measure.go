package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fenced-go/fenced/bench/internal/gobench"
	"github.com/fenced-go/fenced/bench/internal/stats"
)

const (
	// A target's workload has this many turns in a round, since a verdict hangs on it.
	targetTurns = 3
	// Calibration aims at a sample's time divided by this.
	calibrationShare = 5
)

// contender is one implementation of a workload, in the binary that times it.
type contender struct {
	*series
	build                  build
	workload, subBenchmark string
	estimates              []float64 // of ns/op: the calibration's, then each sample's
}

// heat is a workload's contenders, which run back to back.
type heat struct {
	contenders []*contender
	turns      int // in each round
}

// measure fills in the workloads' series. Every sample is a process of its own,
// so that none inherits another's heap or threads, and runs a given number of
// iterations, which spares it go test's search for one.
func measure(ctx context.Context, builds []build, workloads []*workload, o options, progress io.Writer) (*results, error) {
	r := &results{workloads: workloads, settings: map[string]string{
		"goos": runtime.GOOS, "goarch": runtime.GOARCH, "cpu": "Unknown processor", "go": runtime.Version(),
		"gomaxprocs": strconv.Itoa(runtime.GOMAXPROCS(0)), "rounds": strconv.Itoa(o.rounds), "sample-time": o.duration.String(),
	}}
	fmt.Fprintf(progress, "calibrating %d workloads\n", len(workloads))
	var heats []heat
	for _, w := range workloads {
		h, err := r.calibrate(ctx, builds, w, o.duration/calibrationShare)
		if err != nil {
			return nil, err
		}
		if o.rounds > 1 && slices.ContainsFunc(o.targets, func(t target) bool { return t.workload == w.name }) {
			h.turns = targetTurns
		}
		heats = append(heats, h)
	}
	if err := r.checkPeers(o.targets); err != nil {
		return nil, err
	}
	start := time.Now()
	for round := 1; round <= o.rounds; round++ {
		for _, h := range heats {
			if err := h.run(ctx, o.duration); err != nil {
				return nil, err
			}
		}
		left := time.Since(start) / time.Duration(round) * time.Duration(o.rounds-round)
		fmt.Fprintf(progress, "round %d of %d done, %v left\n", round, o.rounds, left.Round(time.Second))
	}
	return r, nil
}

var cpuLine = regexp.MustCompile(`(?m)^cpu: (.*\S)`)

// calibrate finds the workload's implementations, and about how fast each is.
func (r *results) calibrate(ctx context.Context, builds []build, w *workload, duration time.Duration) (heat, error) {
	var own, peers []*contender
	for _, b := range builds {
		pattern := ".*"
		if b.name != tuned {
			pattern = ours + `(\..*)?` // the tags do not change the peers
		}
		output, err := b.run(ctx, w.name, pattern, duration, "-test.benchtime="+duration.String())
		if err != nil {
			return heat{}, err
		}
		if match := cpuLine.FindStringSubmatch(output); match != nil {
			r.settings["cpu"] = match[1]
		}
		samples, err := parseTimings(w.name, output)
		if err != nil {
			return heat{}, err
		}
		for _, sample := range samples {
			_, name, _ := strings.Cut(sample.Name, "/")
			c := &contender{&series{name: name}, b, w.name, name, []float64{sample.Metrics[timeUnit]}}
			if family, _, _ := strings.Cut(name, "."); family == ours {
				c.name = b.name + strings.TrimPrefix(name, ours)
				own = append(own, c)
			} else {
				peers = append(peers, c)
			}
		}
	}
	h := heat{contenders: append(own, peers...), turns: 1}
	for _, c := range h.contenders {
		w.series = append(w.series, c.series)
	}
	if w.find(tuned) == nil || len(peers) == 0 {
		return heat{}, fmt.Errorf("workload %s needs a sub-benchmark %q, and one for a peer", w.name, ours)
	}
	return h, nil
}

func parseTimings(workload, output string) ([]gobench.Result, error) {
	samples, err := gobench.Parse(output)
	if err != nil {
		return nil, fmt.Errorf("workload %s: %w", workload, err)
	}
	for _, sample := range samples {
		if strings.Count(sample.Name, "/") != 1 || !(sample.Metrics[timeUnit] > 0) {
			return nil, fmt.Errorf("workload %s must be named Workload/implementation, and report %s", sample.Name, timeUnit)
		}
	}
	return samples, nil
}

// run moves the first contender to the back after each turn, so that neither a
// place in the order nor a change in the machine's speed favours one of them.
func (h heat) run(ctx context.Context, duration time.Duration) error {
	for range h.turns {
		for _, c := range h.contenders {
			run := func(iterations int) (gobench.Result, error) { return c.time(ctx, iterations, duration) }
			if err := c.addSample(duration, run); err != nil {
				return err
			}
		}
		first := h.contenders[0]
		h.contenders[copy(h.contenders, h.contenders[1:])] = first
	}
	return nil
}

// addSample takes a first sample again while it is far too short, as it is after a
// hiccup in the calibration: it would time little but set-up. Later ones all count,
// since to drop the short ones would be to drop the fast ones.
func (c *contender) addSample(duration time.Duration, run func(iterations int) (gobench.Result, error)) error {
	const mostAttempts = 5
	for attempt := 1; ; attempt++ {
		sample, err := run(max(1, int(float64(duration)/stats.Median(c.estimates))))
		if err != nil {
			return err
		}
		each := sample.Metrics[timeUnit]
		if len(c.samples) > 0 || attempt == mostAttempts || each*float64(sample.Iterations) >= float64(duration)/3 {
			c.samples, c.estimates = append(c.samples, sample), append(c.estimates, each)
			return nil
		}
		c.estimates = []float64{each}
	}
}

func (c *contender) time(ctx context.Context, iterations int, expected time.Duration) (gobench.Result, error) {
	output, err := c.build.run(ctx, c.workload, regexp.QuoteMeta(c.subBenchmark), expected, fmt.Sprintf("-test.benchtime=%dx", iterations))
	if err != nil {
		return gobench.Result{}, err
	}
	samples, err := parseTimings(c.workload, output)
	if err != nil {
		return gobench.Result{}, err
	}
	return samples[0], nil
}

// writeProfiles runs ours once more, because profiling would slow the timed samples.
func writeProfiles(ctx context.Context, builds []build, workloads []*workload, o options, progress io.Writer) error {
	duration := o.duration * time.Duration(o.rounds)
	for _, w := range workloads {
		for _, b := range builds {
			directory := filepath.Join(o.profiles, w.name, b.name)
			if _, err := b.run(ctx, w.name, ours, duration, "-test.benchtime="+duration.String(), "-profile="+directory); err != nil {
				return err
			}
			fmt.Fprintln(progress, "wrote", filepath.Join(directory, "cpu.pprof"))
		}
	}
	return nil
}
