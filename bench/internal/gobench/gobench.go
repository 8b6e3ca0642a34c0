// Package gobench builds and runs Go benchmarks, and reads what they print.
package gobench

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Result is one line of the Go benchmark format.
type Result struct {
	Name       string // without "Benchmark" and the suffix for GOMAXPROCS
	Iterations int
	Metrics    map[string]float64 // by unit
}

// Compile writes the test binary of a package of the module in directory.
func Compile(ctx context.Context, directory, pkg, tags, binary string) error {
	_, err := Execute(ctx, directory, "go", "test", "-c", "-tags="+tags, "-o", binary, pkg)
	return err
}

// Execute returns a program's output, which on failure is part of the error.
func Execute(ctx context.Context, directory, program string, args ...string) (string, error) {
	command := exec.CommandContext(ctx, program, args...)
	command.Dir, command.WaitDelay = directory, time.Second
	output, err := command.CombinedOutput()
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s", program, strings.Join(args, " "), err, output)
	}
	return string(output), nil
}

// resultLine has a suffix such as -2 unless GOMAXPROCS is 1.
var resultLine = regexp.MustCompile(`^Benchmark(\S+?)(?:-\d+)?\s+(\d+)((?:\s+\S+ \S+)+)\s*$`)

// ParseLine reports false for a line that is not a result.
func ParseLine(line string) (Result, bool) {
	match := resultLine.FindStringSubmatch(line)
	if match == nil {
		return Result{}, false
	}
	iterations, err := strconv.Atoi(match[2])
	if err != nil {
		return Result{}, false
	}
	result := Result{match[1], iterations, map[string]float64{}}
	for fields := strings.Fields(match[3]); len(fields) > 0; fields = fields[2:] {
		if result.Metrics[fields[1]], err = strconv.ParseFloat(fields[0], 64); err != nil {
			return Result{}, false
		}
	}
	return result, true
}

// Parse returns the results in output, and fails if there are none.
func Parse(output string) ([]Result, error) {
	var results []Result
	for line := range strings.Lines(output) {
		if result, ok := ParseLine(line); ok {
			results = append(results, result)
		}
	}
	if len(results) == 0 {
		return nil, fmt.Errorf("no timings in this output:\n%s", output)
	}
	return results, nil
}
