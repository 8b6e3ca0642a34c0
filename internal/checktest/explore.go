package checktest

import (
	"runtime"
	"testing"

	"github.com/fenced-go/fenced/checker"
)

// Each runs f(0) to f(n-1) in goroutines that the checker sees, and waits for them.
func Each(n int, f func(i int)) {
	waits := make([]func(), n)
	for i := range n {
		waits[i] = checker.Go(func() { f(i) })
	}
	for _, wait := range waits {
		wait()
	}
}

// All is Each for goroutines that differ.
func All(functions ...func()) { Each(len(functions), func(i int) { functions[i]() }) }

// Scenario is a body to explore.
type Scenario struct {
	Name string
	// Body makes one execution, and reports a wrong outcome to t.
	Body func(t testing.TB)
	// Executions is how many there are, or 0 if that is not easy to derive.
	Executions int64
	// Large leaves it out of the audit, and subjects it to SkipLarge.
	Large   bool
	Options []checker.Option
}

func (s Scenario) explore(t testing.TB) *checker.Exploration {
	t.Helper()
	return checker.Explore(t, func() { s.Body(t) }, s.Options...)
}

// SkipLarge skips a large exploration under -short, and on the platforms that CI
// emulates or where a run costs many times more.
func SkipLarge(t *testing.T) {
	t.Helper()
	if runtime.GOARCH != "amd64" || testing.Short() {
		t.Skip("too large to explore here")
	}
}

// Explore fails t unless every scenario holds, with its number of executions.
func Explore(t *testing.T, scenarios []Scenario) {
	for _, s := range scenarios {
		t.Run(s.Name, func(t *testing.T) {
			if s.Large {
				SkipLarge(t)
			}
			x := s.explore(t)
			if x.Verdict != checker.Holds || s.Executions != 0 && x.Executions != s.Executions {
				t.Fatalf("want it to hold in %d executions (0 for any number):\n%v", s.Executions, x)
			}
			t.Log(x)
		})
	}
}
