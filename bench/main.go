// Command bench times the primitives, tuned and with the tag purego, beside
// their peers, and prints a Markdown table. Run it from its own directory:
//
//	go run . [-run REGEXP] [-rounds N] [-time D] [-profile DIR]
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"time"
)

type options struct {
	filter   *regexp.Regexp
	rounds   int
	duration time.Duration
	profiles string
}

func main() {
	o := options{filter: regexp.MustCompile("")}
	flag.Func("run", "time only the workloads that match `regexp`", func(text string) (err error) {
		o.filter, err = regexp.Compile(text)
		return err
	})
	flag.IntVar(&o.rounds, "rounds", 11, "samples of each implementation")
	flag.DurationVar(&o.duration, "time", 200*time.Millisecond, "length of one sample")
	flag.StringVar(&o.profiles, "profile", "", "afterwards, write a CPU profile of each build under `directory`")
	flag.Parse()
	if flag.NArg() > 0 || o.rounds < 1 || o.duration <= 0 {
		fmt.Fprintln(os.Stderr, "bench: takes no arguments, and -rounds and -time must be positive")
		flag.Usage()
		os.Exit(2)
	}
	if err := compare(o); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func compare(o options) (err error) {
	directory, err := os.MkdirTemp("", "fenced-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(directory)) }()
	builds := []build{
		{name: tuned, binary: filepath.Join(directory, "tuned.exe"), timesPeers: true},
		{name: purego, binary: filepath.Join(directory, "purego.exe"), tags: "purego"},
	}
	for _, b := range builds {
		if err := b.compile(); err != nil {
			return err
		}
	}
	workloads, err := builds[0].workloads(o.filter)
	if err != nil {
		return err
	}
	results, err := measure(builds, workloads, o)
	if err != nil {
		return err
	}
	fmt.Printf("%s, %s/%s, GOMAXPROCS=%d, %s. Medians of %d interleaved rounds of %v.\n\n%s",
		results.cpu, runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0), runtime.Version(),
		o.rounds, o.duration, table(results.samples))
	if o.profiles == "" {
		return nil
	}
	// A round of its own, because profiling would slow the timed ones.
	for _, b := range builds {
		destination := filepath.Join(o.profiles, b.name)
		if err := b.profile(workloads, o.duration, destination); err != nil {
			return err
		}
		fmt.Fprintln(os.Stderr, "wrote", filepath.Join(destination, "cpu.pprof"))
	}
	return nil
}

// measure runs the builds back to back on each workload, and swaps their order
// every round, so that a change in the machine's speed falls on both alike.
func measure(builds []build, workloads []string, o options) (report, error) {
	var all report
	builds = slices.Clone(builds)
	for round := range o.rounds {
		fmt.Fprintf(os.Stderr, "round %d of %d\n", round+1, o.rounds)
		for _, workload := range workloads {
			for _, b := range builds {
				r, err := b.time(workload, o.duration)
				if err != nil {
					return report{}, err
				}
				all = report{r.cpu, append(all.samples, r.samples...)}
			}
		}
		slices.Reverse(builds)
	}
	return all, nil
}
