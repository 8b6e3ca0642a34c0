//go:build !fenced && !race && !purego

package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/fenced-go/fenced/checker"
)

func TestCheck(t *testing.T) {
	directory := t.TempDir()
	path := func(name string) string { return filepath.Join(directory, name) }
	good, leaky, cut, malformed := path("good trace"), path("leaky"), path("cut"), path("malformed")
	fenced(t, "run", "-save", good, program, "hand-over").exits(0)
	fenced(t, "run", "-save", leaky, program, "leak").exits(1)
	text, err := os.ReadFile(good)
	must(t, err)
	must(t, os.WriteFile(cut, text[:len(text)-5], 0o666))
	header, _, _ := bytes.Cut(text, []byte("\n"))
	must(t, os.WriteFile(malformed, []byte(string(header)+"\n{\"e\":\"dance\"}\n"), 0o666))

	t.Run("the worst status wins", func(t *testing.T) {
		fenced(t, "check", good).exits(0).prints(good + ": holds")
		fenced(t, "check", cut, good, "-json").exits(3).reports(checker.Undecided, checker.Holds)
		fenced(t, "check", "-json", leaky, cut).exits(1).reports(checker.Violated, checker.Undecided)
		fenced(t, "check", "-json", malformed, leaky).exits(2).warns(malformed+":2: ", "dance").reports(checker.Violated)
		fenced(t, "check", "-json", path("absent"), directory, good).exits(2).warns("absent").reports(checker.Holds)
	})
	t.Run("standard input", func(t *testing.T) {
		run := fenced(t, "check", "-")
		run.Stdin = bytes.NewReader(text)
		run.exits(0).prints("stdin: holds")
		fenced(t, "check", "-").exits(2).warns("stdin:1: ", "empty")
	})
	t.Run("spec", func(t *testing.T) {
		fenced(t, "check", "-spec", "faa,arc", leaky).exits(1)
		fenced(t, "check", "-spec", "faa", leaky).exits(0).prints("(faa 1)")
		if report := fenced(t, "check", "-json", "-spec", "none", leaky).exits(0).reports(checker.Holds)[0]; len(report.Operations) > 0 {
			t.Errorf("operations were checked: %v", report.Operations)
		}
	})
	t.Run("strict", func(t *testing.T) { fenced(t, "check", "-strict", good).exits(1) })
	t.Run("profile", func(t *testing.T) {
		for kind := range profileModes {
			run := fenced(t, "check", "-json", "-profile", kind, leaky)
			run.Dir = directory
			run.exits(1).warns(kind + ".pprof").reports(checker.Violated)
			if info, err := os.Stat(path(kind + ".pprof")); err != nil || info.Size() == 0 {
				t.Errorf("no %s profile: %v", kind, err)
			}
		}
	})
}
