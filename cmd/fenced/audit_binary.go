package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/fenced-go/fenced/internal/audit"
)

// testBinary is a package's tests, and how go test would have run them.
type testBinary struct {
	Package, Directory string
	Command            []string
	// Log is a path in the scratch directory, for its reports.
	Log string
}

// runnable returns the whole test that a subtest is in, since its parts may
// depend on each other, unless -run has already picked among them.
func (b *testBinary) runnable(test string) string {
	if pattern, _ := testFlag(b.Command, "run"); !strings.Contains(pattern, "/") {
		test, _, _ = strings.Cut(test, "/")
	}
	return test
}

// run gives each trial a process, since a weakened body fails the real test.
func (b *testBinary) run(tests []string, weaken *audit.Weakening, signals <-chan os.Signal) (*audit.Trial, error) {
	request := &audit.Request{Log: b.Log, Weaken: weaken}
	variable, err := request.Variable()
	if err != nil {
		return nil, err
	}
	command := b.selecting(tests)
	child := exec.Command(command[0], command[1:]...)
	child.Dir, child.WaitDelay = b.Directory, strayOutputDelay
	// An interrupted test leaves its t.TempDir behind.
	child.Env = append(child.Environ(), variable, "GOTMPDIR="+filepath.Dir(b.Log))
	var output bytes.Buffer
	child.Stdout, child.Stderr = &output, &output
	end, err := supervise(child, signals, programGrace)
	if err != nil {
		return nil, fmt.Errorf("cannot run the tests of %s: %w", b.Package, err)
	} else if end.Interrupted {
		return nil, errAuditInterrupted
	}

	trial := &audit.Trial{Failed: end.Failure != "", Output: strings.TrimSpace(output.String())}
	switch {
	case !trial.Failed:
	case !child.ProcessState.Exited():
		trial.Cut = "the test binary ended with " + end.Failure
	case strings.Contains("\n"+trial.Output, "\npanic: test timed out"):
		trial.Cut = "the tests timed out"
	}
	trial.Searches, err = request.Collect()
	return trial, err
}

// selecting returns the command that runs only the named tests, or all.
func (b *testBinary) selecting(tests []string) []string {
	if len(tests) == 0 {
		return b.Command
	}
	var patterns []string
	for _, test := range tests {
		patterns = append(patterns, "^"+strings.ReplaceAll(regexp.QuoteMeta(test), "/", "$/^")+"$")
	}
	// The last -test.run wins, but flags end at the first operand after -args.
	command := slices.DeleteFunc(slices.Clone(b.Command), func(arg string) bool { return strings.HasPrefix(arg, "-test.run=") })
	return slices.Insert(command, slices.IndexFunc(command, isTestBinary)+1, "-test.run="+strings.Join(patterns, "|"))
}
