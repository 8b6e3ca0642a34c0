package main

import (
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const (
	// ours is the sub-benchmark that times this library. The table calls it by
	// the name of its build.
	ours   = "ours"
	tuned  = "tuned"
	purego = "purego"
)

// build is package primitives compiled with one set of tags.
type build struct {
	name, tags, binary string
	timesPeers         bool // the tags do not change the peers, so one build is enough
}

type sample struct {
	workload, implementation string
	nanoseconds              float64
}

type report struct {
	cpu     string
	samples []sample
}

func (b build) compile() error {
	_, err := execute("go", "test", "-c", "-tags="+b.tags, "-o", b.binary, "./primitives")
	return err
}

func (b build) workloads(filter *regexp.Regexp) ([]string, error) {
	listing, err := execute(b.binary, "-test.list=^Benchmark")
	if err != nil {
		return nil, err
	}
	var names []string
	for function := range strings.FieldsSeq(listing) {
		if name := strings.TrimPrefix(function, "Benchmark"); filter.MatchString(name) {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("no workload matches %q", filter)
	}
	return names, nil
}

func (b build) time(workload string, duration time.Duration) (report, error) {
	pattern := "^Benchmark" + workload + "$"
	if !b.timesPeers {
		pattern += "/^" + ours + "$"
	}
	output, err := execute(b.binary, "-test.run=^$", "-test.bench="+pattern, "-test.benchtime="+duration.String())
	if err != nil {
		return report{}, err
	}
	return b.parse(output)
}

func (b build) profile(workloads []string, duration time.Duration, directory string) error {
	pattern := "^Benchmark(" + strings.Join(workloads, "|") + ")$/^" + ours + "$"
	_, err := execute(b.binary, "-test.run=^$", "-test.bench="+pattern, "-test.benchtime="+duration.String(), "-profile="+directory)
	return err
}

// resultLine has a suffix such as -2 unless GOMAXPROCS is 1.
var resultLine = regexp.MustCompile(`^Benchmark(\w+)/(\S+?)(?:-\d+)?\s+\d+\s+(\S+) ns/op`)

func (b build) parse(output string) (report, error) {
	r := report{cpu: "Unknown processor"}
	for line := range strings.Lines(output) {
		if cpu, found := strings.CutPrefix(line, "cpu:"); found {
			r.cpu = strings.TrimSpace(cpu)
		}
		match := resultLine.FindStringSubmatch(line)
		if match == nil {
			continue
		}
		nanoseconds, err := strconv.ParseFloat(match[3], 64)
		if err != nil {
			return report{}, err
		}
		s := sample{match[1], match[2], nanoseconds}
		if s.implementation == ours {
			s.implementation = b.name
		}
		r.samples = append(r.samples, s)
	}
	if len(r.samples) == 0 {
		return report{}, fmt.Errorf("the %s build printed no timings:\n%s", b.name, output)
	}
	return r, nil
}

func execute(program string, args ...string) (string, error) {
	output, err := exec.Command(program, args...).CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s", program, strings.Join(args, " "), err, output)
	}
	return string(output), nil
}
