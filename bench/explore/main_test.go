package main

import (
	"strings"
	"testing"
)

func TestTable(t *testing.T) {
	const programs = "test\texecutions\tgenmc_seconds\nboth.litmus\t1362880\t10.0\nlitmus.litmus\t500\t0.25\n"
	rates := map[string][]float64{"Scale/both": {9e6, 1e3, 2194e3}, "Explore/both/one": {74e3}, "Explore/both/parallel": {120e3}}
	if _, err := table(programs, rates, 2); err == nil {
		t.Error("accepted a program without timings")
	}
	rates["Scale/litmus"] = []float64{5e3}
	const want = "| `both` | 1,362,880 | 2,194k | 74k | 120k | 136k |\n| `litmus` | 500 | 5k | | | 2k |\n"
	if got, err := table(programs, rates, 2); err != nil || !strings.HasSuffix(got, want) {
		t.Errorf("got %v and\n%s\nwant it to end with\n%s", err, got, want)
	}
}
