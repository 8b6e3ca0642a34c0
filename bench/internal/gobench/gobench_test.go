package gobench

import (
	"reflect"
	"testing"
)

func TestParse(t *testing.T) {
	got, err := Parse(`cpu: Some CPU @ 2GHz
BenchmarkAdd
BenchmarkAdd/ours-2         	 1000	         6.25 ns/op	  310 p99-ns
BenchmarkAdd/uber.Int64     	   20	        12 ns/op
BenchmarkAdd/broken 3 of four
PASS
`)
	want := []Result{
		{"Add/ours", 1000, map[string]float64{"ns/op": 6.25, "p99-ns": 310}},
		{"Add/uber.Int64", 20, map[string]float64{"ns/op": 12}},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestParseRefusesOutputWithoutTimings(t *testing.T) {
	if got, err := Parse("PASS\n"); err == nil {
		t.Errorf("got %v, want an error", got)
	}
}
