package checker

import (
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/checker/internal/drive"
	"github.com/fenced-go/fenced/internal/audit"
	"github.com/fenced-go/fenced/internal/goroutine"
)

// Audit finds out which memory orders the explorations in test need. It runs test
// once as it is, which must hold, and then once for each way to weaken one order
// by one step. It fails t with the table if an order can be weaker, if it cannot
// tell, or if it finds no order. A comment "Stays: REASON" on or right above the
// line of an order lets it be stronger than the explorations need.
//
// Test must call [Explore] and report failures through the TB that it is given,
// which keeps those of the weakened runs from t. Any failure counts as a
// counterexample, so test should not assert a number of executions.
//
// The orders are those that test reaches in the caller's package, named without
// its _test suffix; [InPackages] names others. The other options go to each
// Explore, before its own. docs/audit.md has the details.
func Audit(t testing.TB, test func(testing.TB), options ...Option) *OrderAudit {
	t.Helper()
	mustBeExplorable(t)
	home := strings.TrimSuffix(callersPackage(), "_test")
	subject := audit.Subject{
		Packages: choose(options).audited,
		Run: func(_ []string, weaken *audit.Weakening) (*audit.Trial, error) {
			outcome, skipped := runTrial(t, test, options, weaken)
			if skipped && weaken == nil && !outcome.Failed {
				t.Skip(outcome.Output)
			}
			return outcome, nil
		},
		Source: func(use audit.Use) string {
			// Under -trimpath only the package under test can be found.
			if strings.TrimSuffix(use.Package, "_test") == home && !filepath.IsAbs(use.File) {
				return path.Base(use.File)
			}
			return use.File
		},
	}
	if subject.Packages == nil {
		subject.Packages = []string{home}
	}
	byCommand := serveCommand(t, test, options)
	report, _ := audit.Run(subject) // only subject.Run could give an error

	a := &OrderAudit{Name: t.Name(), Verdict: Verdict(report.Verdict), Orders: []AuditedOrder{}, Gaps: report.Gaps, Baseline: report.Baseline}
	for _, row := range report.Rows {
		a.Orders = append(a.Orders, AuditedOrder(row))
	}
	// The command has more tests to judge by, and gives the verdict itself.
	if a.Verdict == Holds || byCommand {
		t.Log("\n" + a.String())
	} else {
		t.Error("\n" + a.String())
	}
	return a
}

// InPackages has [Audit] weaken the orders in the packages with these import
// paths, and not those in the caller's.
func InPackages(paths ...string) Option {
	return func(s *settings) { s.audited = slices.Concat(s.audited, paths) }
}

// callersPackage returns the import path of the code that called this package.
func callersPackage() string {
	var stack goroutine.Stack
	runtime.Callers(1, stack[:])
	return drive.LineOf(stack).Package
}
