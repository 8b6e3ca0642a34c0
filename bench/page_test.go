package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWritePageFillsTheRealPage(t *testing.T) {
	original, err := os.ReadFile("../docs/benchmarks.md")
	if err != nil {
		t.Fatal(err)
	}
	directory := t.TempDir()
	path, r := filepath.Join(directory, "benchmarks.md"), sample(t)
	if err := os.WriteFile(path, original, 0o666); err != nil {
		t.Fatal(err)
	}
	if err := writePage(path, r, []target{{workload: "NotRun"}}); err == nil {
		t.Error("wrote a page without one of its targets")
	}
	targets := []target{{"work", "Lock", "slow", 2}}
	if err := writePage(path, r, targets); err != nil {
		t.Fatal(err)
	}
	for name, parts := range map[string][]string{
		"benchmarks.md":  {conditions(r), targetTable(r, targets), lossTable(r), groupTables(r), "(benchmarks.svg)"},
		"benchmarks.svg": {chart(r)},
	} {
		content, err := os.ReadFile(filepath.Join(directory, name))
		for _, part := range parts {
			if err != nil || !strings.Contains(string(content), part) {
				t.Errorf("%s (error %v) lacks\n%s", name, err, part)
			}
		}
	}
}
