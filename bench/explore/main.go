// Command explore prints a Markdown table of how many executions a second the
// model checker visits. Run it from the bench module:
//
//	go run ./explore [-rounds N] [-docs PAGE]
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/fenced-go/fenced/bench/internal/gobench"
	"github.com/fenced-go/fenced/bench/internal/region"
	"github.com/fenced-go/fenced/bench/internal/stats"
)

const (
	regionName = "exploration"
	litmus     = "../checker/internal/litmus"
	// counts has each program's executions, and GenMC's time on another machine.
	counts = litmus + "/testdata/scale/counts.tsv"
)

// suite is a package's benchmarks, with the flags of each run of them.
type suite struct {
	directory, tags string
	runs            [][]string
}

var suites = []suite{
	{litmus, "", [][]string{{"-test.bench=^BenchmarkScale$", "-test.benchtime=200ms", "-test.cpu=1"}}},
	{"../checker", "fenced", [][]string{
		{"-test.bench=^BenchmarkExplore$/./^one$", "-test.benchtime=1x", "-test.cpu=1"},
		{"-test.bench=^BenchmarkExplore$/./^parallel$", "-test.benchtime=1x"},
	}},
}

func main() {
	rounds := flag.Int("rounds", 3, "searches of each program")
	page := flag.String("docs", "", "rewrite the marked region of a Markdown `page`")
	flag.Parse()
	if flag.NArg() > 0 || *rounds < 1 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(*rounds, *page); err != nil {
		fmt.Fprintln(os.Stderr, "explore:", err)
		os.Exit(1)
	}
}

func run(rounds int, page string) error {
	if page != "" {
		if err := region.Check(page, regionName); err != nil {
			return err
		}
	}
	programs, err := os.ReadFile(counts)
	if err != nil {
		return err
	}
	rates, err := measure(context.Background(), rounds)
	if err != nil {
		return err
	}
	text, err := table(string(programs), rates, runtime.GOMAXPROCS(0))
	if err != nil {
		return err
	}
	text = fmt.Sprintf("Executions a second, as medians of %d rounds.\n\n%s", rounds, text)
	fmt.Print(text)
	if page == "" {
		return nil
	}
	return region.Rewrite(page, map[string]string{regionName: text})
}

// measure returns executions a second, by the name of the benchmark.
func measure(ctx context.Context, rounds int) (rates map[string][]float64, err error) {
	directory, err := os.MkdirTemp("", "fenced-explore")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(directory)) }()
	rates = map[string][]float64{}
	for _, s := range suites {
		binary := filepath.Join(directory, filepath.Base(s.directory)+".exe")
		if err := gobench.Compile(ctx, s.directory, ".", s.tags, binary); err != nil {
			return nil, err
		}
		for range rounds {
			if err := s.run(ctx, binary, rates); err != nil {
				return nil, err
			}
		}
	}
	return rates, nil
}

func (s suite) run(ctx context.Context, binary string, rates map[string][]float64) error {
	for _, flags := range s.runs {
		output, err := gobench.Execute(ctx, s.directory, binary, append([]string{"-test.run=^$"}, flags...)...)
		if err != nil {
			return err
		}
		results, err := gobench.Parse(output)
		if err != nil {
			return err
		}
		for _, result := range results {
			rates[result.Name] = append(rates[result.Name], result.Metrics["executions/s"])
		}
	}
	return nil
}

func table(programs string, rates map[string][]float64, cores int) (string, error) {
	var text strings.Builder
	fmt.Fprintf(&text, "| Program | Executions | `fenced litmus`, 1 core | `Explore`, 1 core | `Explore`, %d cores | GenMC, on another machine |\n", cores)
	text.WriteString("| --- | ---: | ---: | ---: | ---: | ---: |\n")
	_, rows, _ := strings.Cut(programs, "\n")
	for row := range strings.Lines(rows) {
		var name string
		var executions, genmcSeconds float64
		if _, err := fmt.Sscan(row, &name, &executions, &genmcSeconds); err != nil {
			return "", fmt.Errorf("%s: %w", counts, err)
		}
		name = strings.TrimSuffix(name, ".litmus")
		if rates["Scale/"+name] == nil {
			return "", fmt.Errorf("BenchmarkScale did not time %s", name)
		}
		fmt.Fprintf(&text, "| `%s` | %s |", name, withCommas(executions))
		for _, benchmark := range []string{"Scale/" + name, "Explore/" + name + "/one", "Explore/" + name + "/parallel"} {
			if samples := rates[benchmark]; samples != nil {
				fmt.Fprintf(&text, " %sk", withCommas(stats.Median(samples)/1000))
			}
			text.WriteString(" |")
		}
		fmt.Fprintf(&text, " %sk |\n", withCommas(executions/genmcSeconds/1000))
	}
	return text.String(), nil
}

func withCommas(value float64) string {
	digits := strconv.FormatFloat(value, 'f', 0, 64)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}
