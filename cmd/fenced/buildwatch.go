package main

import (
	"io"
	"regexp"
)

// buildFailure is go test's line for a package that it could not build, load
// or vet. Its exit status is the same as for a failed test.
var buildFailure = regexp.MustCompile(`^FAIL\t.* \[(build|setup) failed\]$`)

const maxWatchedLine = 4 << 10

// buildWatcher passes on the output of go test, and notes a failed build.
type buildWatcher struct {
	output io.Writer
	line   []byte
	failed bool
}

func (w *buildWatcher) Write(text []byte) (int, error) {
	for _, c := range text {
		if c == '\n' {
			w.failed = w.failed || buildFailure.Match(w.line)
			w.line = w.line[:0]
		} else if len(w.line) < maxWatchedLine {
			w.line = append(w.line, c)
		}
	}
	return w.output.Write(text)
}
