// Command bench times the primitives, tuned and with the tag purego, beside
// their peers, and prints Markdown tables. Run it from its own directory:
//
//	go run . [-run REGEXP] [-rounds N] [-time D] [-out FILE] [-profile DIR]
//	go run . [-from FILE] [-chart FILE] [-docs PAGE]
//
// A missed target is a row of a table, not a failure: timings are too noisy to
// gate on. A target without its workload or its peer is an error.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"time"
)

type options struct {
	source                           string // the directory of the workloads
	targets                          []target
	filter                           *regexp.Regexp // nil for every workload
	rounds                           int
	duration                         time.Duration
	from, out, chart, page, profiles string
}

func main() {
	o := options{source: "primitives", targets: targets}
	flag.Func("run", "time only the workloads that match `regexp`", func(text string) (err error) {
		o.filter, err = regexp.Compile(text)
		return err
	})
	flag.IntVar(&o.rounds, "rounds", 11, "samples of each implementation; above 1, a target's workload gets three times as many")
	flag.DurationVar(&o.duration, "time", 80*time.Millisecond, "length of one sample")
	flag.StringVar(&o.out, "out", "", "write every sample to `file`, for benchstat -col /impl")
	flag.StringVar(&o.from, "from", "", "time nothing, and read the samples from a `file` that -out wrote")
	flag.StringVar(&o.chart, "chart", "", "write an SVG chart to `file`")
	flag.StringVar(&o.page, "docs", "", "rewrite the marked regions of a Markdown `page`, and the chart beside it")
	flag.StringVar(&o.profiles, "profile", "", "afterwards, write a CPU profile of each workload and build under `directory`")
	flag.Parse()
	if err := o.validate(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		flag.Usage()
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, o, os.Stdout, os.Stderr)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (o options) validate(arguments []string) error {
	switch {
	case len(arguments) > 0:
		return errors.New("takes no arguments")
	case o.rounds < 1 || o.duration < time.Microsecond:
		return errors.New("-rounds must be at least 1, and -time at least 1µs")
	case o.filter != nil && o.page != "":
		return errors.New("-docs needs every workload, so it cannot go with -run")
	case o.from != "" && (o.filter != nil || o.out != "" || o.profiles != ""):
		return errors.New("-from times nothing, so it cannot go with -run, -out or -profile")
	}
	return nil
}

func run(ctx context.Context, o options, output, progress io.Writer) error {
	if o.page != "" {
		if err := checkPage(o.page); err != nil {
			return err
		}
	}
	if o.from == "" {
		return compare(ctx, o, output, progress)
	}
	text, err := os.ReadFile(o.from)
	if err != nil {
		return err
	}
	r, err := parseResults(string(text))
	if err == nil {
		err = r.checkPeers(o.targets)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", o.from, err)
	}
	return publish(r, o, output)
}

func compare(ctx context.Context, o options, output, progress io.Writer) (err error) {
	directory, err := os.MkdirTemp("", "fenced-bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(directory)) }()
	builds, err := compile(ctx, o.source, directory)
	if err != nil {
		return err
	}
	workloads, err := builds[0].list(ctx, o.source)
	if err != nil {
		return err
	}
	if err := (&results{workloads: workloads}).checkWorkloads(o.targets); err != nil {
		return err
	}
	if o.filter != nil {
		workloads = slices.DeleteFunc(workloads, func(w *workload) bool { return !o.filter.MatchString(w.name) })
		if len(workloads) == 0 {
			return fmt.Errorf("no workload matches %q", o.filter)
		}
	}
	r, err := measure(ctx, builds, workloads, o, progress)
	if err != nil {
		return err
	}
	if err := publish(r, o, output); err != nil || o.profiles == "" {
		return err
	}
	return writeProfiles(ctx, builds, workloads, o, progress)
}

// publish tries every destination, so that one bad path does not cost a long run.
func publish(r *results, o options, output io.Writer) error {
	_, err := io.WriteString(output, report(r, o.targets))
	if o.out != "" {
		err = errors.Join(err, os.WriteFile(o.out, []byte(r.String()), 0o666))
	}
	if o.chart != "" {
		err = errors.Join(err, os.WriteFile(o.chart, []byte(chart(r)), 0o666))
	}
	if o.page != "" {
		err = errors.Join(err, writePage(o.page, r, o.targets))
	}
	return err
}
