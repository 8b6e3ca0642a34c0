package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// inScratch gives work a temporary directory, and the signals that would
// otherwise end the process before the directory is removed.
func inScratch(work func(scratch string, signals <-chan os.Signal) (status, error)) (result status, err error) {
	signals := catchSignals()
	// Programs run from here, and GOTMPDIR is how Go users avoid a noexec mount.
	scratch, err := os.MkdirTemp(os.Getenv("GOTMPDIR"), "fenced-")
	if err != nil {
		return statusBadInput, fmt.Errorf("cannot make a temporary directory: %w", err)
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	absolute, err := filepath.Abs(scratch)
	if err != nil {
		return statusBadInput, err
	}
	return work(absolute, signals)
}
