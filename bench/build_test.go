package main

import (
	"reflect"
	"testing"
)

func TestParseNamesOurSamplesAfterTheBuild(t *testing.T) {
	got, err := build{name: purego}.parse(`cpu: Some CPU @ 2GHz
BenchmarkAdd/ours-2         	 1000	         6.25 ns/op
BenchmarkAdd/uber.Int64     	 1000	        12 ns/op
PASS
`)
	want := report{"Some CPU @ 2GHz", []sample{{"Add", purego, 6.25}, {"Add", "uber.Int64", 12}}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestParseRefusesOutputWithoutTimings(t *testing.T) {
	if got, err := (build{name: tuned}).parse("PASS\n"); err == nil {
		t.Errorf("got %v, want an error", got)
	}
}
