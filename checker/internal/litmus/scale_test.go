//go:build !race

// These searches take a minute under the race detector. Smaller ones cover the
// workers there.

package litmus

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/checker/internal/litmus/syntax"
)

type scaleTest struct {
	*syntax.Test
	executions int64
}

func scaleTests(t testing.TB) (tests []scaleTest) {
	for _, row := range strings.Split(strings.TrimSpace(read(t, "testdata/scale/counts.tsv")), "\n")[1:] {
		fields := strings.Split(row, "\t")
		executions, err := strconv.ParseInt(fields[1], 10, 64)
		if err != nil {
			t.Fatal(err)
		}
		tests = append(tests, scaleTest{parse(t, read(t, "testdata/scale/"+fields[0])), executions})
	}
	return tests
}

func TestScaleCounts(t *testing.T) {
	for _, test := range scaleTests(t) {
		t.Run(test.Name, func(t *testing.T) {
			if testing.Short() && test.executions > 100_000 {
				t.Skip("it is long")
			}
			var executions int64
			for shard := range 3 {
				result := answer(t, test.Test, Options{Workers: 2, Shard: shard, Shards: 3})
				if executions += result.Satisfied; result.Satisfied == 0 || result.Unsatisfied > 0 || result.Racy {
					t.Errorf("shard %d:\n%s", shard, result.Text())
				}
			}
			if executions != test.executions {
				t.Errorf("%d executions, want %d", executions, test.executions)
			}
		})
	}
}

func TestLimitOnStates(t *testing.T) {
	threads, shown := []string{"*x = 1;"}, []byte("locations [")
	for i := 1; i <= 13; i++ {
		threads, shown = append(threads, "r = *x;"), fmt.Appendf(shown, "%d:r;", i)
	}
	for i := 13; i < syntax.MaxFinal; i++ {
		shown = fmt.Appendf(shown, "v%d;", i)
	}
	_, err := Explore(t.Context(), parse(t, source("{}", string(shown)+"]", threads...)), Options{})
	if !errors.Is(err, ErrUndecided) || !strings.Contains(err.Error(), "more than 4096 final states") {
		t.Errorf("got %v, want too many states", err)
	}
}

// BenchmarkScale searches on one core.
func BenchmarkScale(b *testing.B) {
	for _, test := range scaleTests(b) {
		b.Run(test.Name, func(b *testing.B) {
			for b.Loop() {
				if got := answer(b, test.Test, Options{Workers: 1}).Satisfied; got != test.executions {
					b.Fatalf("%d executions, want %d", got, test.executions)
				}
			}
			b.ReportMetric(float64(test.executions)*float64(b.N)/b.Elapsed().Seconds(), "executions/s")
		})
	}
}
