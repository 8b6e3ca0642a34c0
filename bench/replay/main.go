//go:build linux

// Command replay records examples/pipeline at two lengths, and prints a Markdown
// table of the time and memory that "fenced check" takes for each. Its peer is
// encoding/json, which only decodes the same lines. Run it from the bench module:
//
//	go run ./replay [-rounds N] [-docs PAGE]
package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/fenced-go/fenced/bench/internal/region"
	"github.com/fenced-go/fenced/bench/internal/stats"
)

const regionName = "replay"

// lengths are the pipeline's chunks for about one and ten million events.
var lengths = []int{8_000, 80_000}

// series holds the rounds of one trace.
type series struct {
	trace                      string
	events                     float64
	wall, cpu, megabytes, peer []float64
}

func main() {
	rounds := flag.Int("rounds", 3, "replays of each trace")
	page := flag.String("docs", "", "rewrite the marked region of a Markdown `page`")
	flag.Parse()
	if flag.NArg() > 0 || *rounds < 1 {
		flag.Usage()
		os.Exit(2)
	}
	if err := compare(*rounds, *page); err != nil {
		fmt.Fprintln(os.Stderr, "replay:", err)
		os.Exit(1)
	}
}

func compare(rounds int, page string) (err error) {
	if page != "" {
		if err := region.Check(page, regionName); err != nil {
			return err
		}
	}
	directory, err := os.MkdirTemp("", "fenced-replay")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(directory)) }()
	fenced := filepath.Join(directory, "fenced")
	if err := inRepository("go", "build", "-o", fenced, "./cmd/fenced"); err != nil {
		return err
	}
	var all []*series
	for _, chunks := range lengths {
		s := &series{trace: filepath.Join(directory, strconv.Itoa(chunks))}
		if err := inRepository(fenced, "run", "-save", s.trace, "./examples/pipeline", "-chunks", strconv.Itoa(chunks)); err != nil {
			return err
		}
		all = append(all, s)
	}
	for range rounds {
		for _, s := range all {
			if err := errors.Join(s.check(fenced), s.decode()); err != nil {
				return err
			}
		}
	}
	text := fmt.Sprintf("Medians of %d interleaved rounds.\n\n%s", rounds, table(all))
	fmt.Print(text)
	if page == "" {
		return nil
	}
	return region.Rewrite(page, map[string]string{regionName: text})
}

func table(all []*series) string {
	var text strings.Builder
	text.WriteString("| Events | Seconds (range) | CPU seconds | Events a second | Peak memory | Time against `encoding/json` |\n")
	text.WriteString("| ---: | ---: | ---: | ---: | ---: | ---: |\n")
	for _, s := range all {
		wall := stats.Median(s.wall)
		fmt.Fprintf(&text, "| %.2fM | %.2f (%.2f–%.2f) | %.2f | %.2fM | %.0f MB | %.2f× |\n", s.events/1e6,
			wall, slices.Min(s.wall), slices.Max(s.wall), stats.Median(s.cpu), s.events/wall/1e6, stats.Median(s.megabytes), wall/stats.Median(s.peer))
	}
	return text.String()
}

func inRepository(program string, args ...string) error {
	command := exec.Command(program, args...)
	command.Dir, command.Stdout, command.Stderr = "..", os.Stderr, os.Stderr
	return command.Run()
}

// check fails unless the trace holds, since an abandoned check would be faster.
func (s *series) check(fenced string) error {
	command := exec.Command(fenced, "check", "-json", s.trace)
	start := time.Now()
	output, err := command.Output()
	if err != nil {
		return fmt.Errorf("fenced check: %w: %s", err, output)
	}
	s.wall = append(s.wall, time.Since(start).Seconds())
	s.cpu = append(s.cpu, (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds())
	s.megabytes = append(s.megabytes, float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)*1024/1e6)
	var report struct{ Events float64 }
	err = json.Unmarshal(output, &report)
	s.events = report.Events
	return err
}

func (s *series) decode() error {
	file, err := os.Open(s.trace)
	if err != nil {
		return err
	}
	defer file.Close()
	var line struct {
		E, Ord, Name                                 string
		T, ID, I, Old, Val, RF, W, Of, Len, Line, At int64
		Vals                                         []int64
	}
	start := time.Now()
	for decoder := json.NewDecoder(bufio.NewReaderSize(file, 1<<20)); decoder.More(); {
		if err := decoder.Decode(&line); err != nil {
			return err
		}
	}
	s.peer = append(s.peer, time.Since(start).Seconds())
	return nil
}
