package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/fenced-go/fenced/bench/internal/gobench"
)

// patience bounds one process, since go test puts no limit on a benchmark that hangs.
const patience = time.Minute

// build is the package of workloads, compiled with one set of tags.
type build struct {
	name, tags, binary string
}

// compile returns the tuned build and then the purego one.
func compile(ctx context.Context, source, directory string) ([]build, error) {
	builds := []build{{name: tuned}, {name: purego, tags: "purego"}}
	for i := range builds {
		b := &builds[i]
		b.binary = filepath.Join(directory, b.name+".exe")
		if err := gobench.Compile(ctx, source, ".", b.tags, b.binary); err != nil {
			return nil, err
		}
	}
	return builds, nil
}

// list returns the workloads, without series yet, by group and then in source order.
func (b build) list(ctx context.Context, source string) ([]*workload, error) {
	listing, err := gobench.Execute(ctx, "", b.binary, "-test.list=^Benchmark")
	if err != nil {
		return nil, err
	}
	groups, err := groupsOfBenchmarks(source)
	if err != nil {
		return nil, err
	}
	var workloads []*workload
	for function := range strings.FieldsSeq(listing) {
		workloads = append(workloads, &workload{name: strings.TrimPrefix(function, "Benchmark"), group: groups[function]})
	}
	slices.SortStableFunc(workloads, func(a, b *workload) int { return strings.Compare(a.group, b.group) })
	return workloads, nil
}

var benchmarkFunction = regexp.MustCompile(`(?m)^func (Benchmark\w+)\(`)

func groupsOfBenchmarks(source string) (map[string]string, error) {
	paths, err := filepath.Glob(filepath.Join(source, "*_test.go"))
	if err != nil {
		return nil, err
	}
	groups := map[string]string{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		for _, match := range benchmarkFunction.FindAllSubmatch(text, -1) {
			groups[string(match[1])] = strings.TrimSuffix(filepath.Base(path), "_test.go")
		}
	}
	return groups, nil
}

// run times the implementations of a workload that match a pattern. They should
// take about the expected time each.
func (b build) run(ctx context.Context, workload, implementations string, expected time.Duration, flags ...string) (string, error) {
	limit := patience + 20*expected
	ctx, cancel := context.WithTimeoutCause(ctx, limit, fmt.Errorf("still running after %v", limit))
	defer cancel()
	pattern := "^Benchmark" + workload + "$/^(" + implementations + ")$"
	return gobench.Execute(ctx, "", b.binary, append(flags, "-test.run=^$", "-test.bench="+pattern, "-test.benchmem")...)
}
