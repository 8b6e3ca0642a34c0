// Package audit weakens each memory order in turn, and judges what the tests
// then do. checker.Audit runs them in its own process, and "fenced audit" in a
// new one each time.
package audit

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// Subject is what to audit.
type Subject struct {
	Packages []string
	// Run runs the named tests, or all if there are no names. Weaken may be nil.
	Run func(tests []string, weaken *Weakening) (*Trial, error)

	// The rest may be nil.

	// Runnable returns the name by which Run takes the test that made a search.
	Runnable func(test string) string
	// Source returns the path at which a use's file can be read.
	Source   func(Use) string
	Progress func(done, total int)
}

// The results of a row.
const (
	Needed      = "needed"
	CanBeWeaker = "can be weaker"
	Stays       = "stays"
	Unknown     = "undecided"
)

// Row converts to checker.AuditedOrder, which describes its fields.
type Row struct {
	File                    string
	Line                    int64
	Access, Order, Weakened string
	Result, Reason          string
	Test, Counterexample    string
}

// Report is the result of an audit.
type Report struct {
	Verdict Verdict
	Rows    []Row
	Gaps    []string
	// Baseline is the output of the tests if they failed with nothing weakened.
	Baseline string
	// Empty says that the tests passed, and gave nothing to audit.
	Empty bool
}

// Run audits. An error is one from s.Run, and comes with the rows so far.
func Run(s Subject) (*Report, error) {
	report := &Report{Gaps: []string{}}
	baseline, err := s.Run(nil, nil)
	if err != nil {
		return report, err
	}
	if baseline.Failed {
		report.refuse(baseline)
		return report, nil
	}
	reachedBy := s.survey(baseline, report)
	weakenings := weakeningsOf(slices.Collect(maps.Keys(reachedBy)))
	if len(weakenings) == 0 {
		report.Empty = len(report.Gaps) == 0
		report.Gaps = append(report.Gaps, s.whyEmpty(baseline))
	}
	for i, w := range weakenings {
		if s.Progress != nil {
			s.Progress(i, len(weakenings))
		}
		row, err := s.judge(w, reachedBy[w.Use])
		if err != nil {
			report.Gaps = append(report.Gaps, fmt.Sprintf("%d of %d weakenings were not tried", len(weakenings)-i, len(weakenings)))
			report.conclude()
			return report, err
		}
		report.Rows = append(report.Rows, row)
	}
	report.conclude()
	return report, nil
}

// refuse ends an audit whose baseline failed, as no failure could then be laid
// to a weakening.
func (r *Report) refuse(baseline *Trial) {
	r.Baseline = cmp.Or(baseline.Output, "the tests failed without a message")
	if baseline.Cut != "" {
		r.Gaps = append(r.Gaps, baseline.Cut)
	}
	for _, s := range baseline.Searches {
		if s.GapFails {
			r.Gaps = append(r.Gaps, s.Test+" is not exhaustive: "+s.Gap)
		}
	}
	if len(r.Gaps) == 0 || baseline.violation() != nil {
		r.Verdict = Violated
	}
}

func (r *Report) conclude() {
	has := func(result string) bool {
		return slices.ContainsFunc(r.Rows, func(row Row) bool { return row.Result == result })
	}
	if has(CanBeWeaker) {
		r.Verdict = Violated
	} else if !has(Unknown) && len(r.Gaps) == 0 {
		r.Verdict = Holds
	}
}

// survey returns the tests that reach each use. It leaves out a test with a
// search that does not hold, since that may go wrong with no weakening at all.
func (s *Subject) survey(baseline *Trial, report *Report) map[Use][]string {
	runnable := func(search Search) string {
		if s.Runnable == nil {
			return search.Test
		}
		return s.Runnable(search.Test)
	}
	leftOut := map[string]bool{}
	for _, search := range baseline.Searches {
		if test := runnable(search); search.Verdict != Holds && !leftOut[test] {
			leftOut[test] = true
			report.Gaps = append(report.Gaps, test+" is left out: "+cmp.Or(search.Gap, "it finds a violation with nothing weakened"))
		}
	}
	reachedBy := map[Use][]string{}
	for _, search := range baseline.Searches {
		test := runnable(search)
		for _, use := range search.Uses {
			if !leftOut[test] && slices.Contains(s.Packages, use.Package) && !slices.Contains(reachedBy[use], test) {
				reachedBy[use] = append(reachedBy[use], test)
			}
		}
	}
	return reachedBy
}

func (s *Subject) whyEmpty(baseline *Trial) string {
	if len(baseline.Searches) == 0 {
		return "no test was seen to call checker.Explore"
	}
	return fmt.Sprintf("no exhaustive exploration reached an order stronger than Relaxed in %q", s.Packages)
}

func weakeningsOf(uses []Use) (weakenings []Weakening) {
	slices.SortFunc(uses, func(a, b Use) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(b.Access, a.Access),
			cmp.Compare(b.Order, a.Order), cmp.Compare(a.Package, b.Package))
	})
	for _, use := range uses {
		for _, to := range use.weaker() {
			weakenings = append(weakenings, Weakening{use, to})
		}
	}
	return weakenings
}

func (s *Subject) judge(w Weakening, tests []string) (Row, error) {
	row := Row{File: w.File, Line: w.Line, Access: string(w.Access), Order: orderNames[w.Order], Weakened: w.targetName()}
	trial, err := s.Run(tests, &w)
	if err != nil {
		return row, err
	}
	if found := trial.violation(); found != nil {
		row.Result, row.Reason, row.Test, row.Counterexample = Needed, found.Kind, found.Test, found.Text
		return row, nil
	}
	gap := trial.gap(w.Use)
	if gap == "" && trial.Failed {
		// No execution shows the weakening at fault, so rule out that the tests
		// fail whenever they run again, or without the others.
		control, err := s.Run(tests, nil)
		if err != nil {
			return row, err
		}
		if !control.Failed {
			row.Result, row.Reason, row.Test, row.Counterexample = Needed, "assertion", trial.failedTest(tests[0]), trial.Output
			return row, nil
		}
		gap = "run again with nothing weakened, " + control.failedTest(tests[0]) + " fails too"
	}
	path := w.File
	if s.Source != nil {
		path = s.Source(w.Use)
	}
	switch reason := reasonToStay(path, int(w.Line)); {
	case reason != "":
		row.Result, row.Reason = Stays, reason
	case gap != "":
		row.Result, row.Reason = Unknown, gap
	default:
		row.Result = CanBeWeaker
	}
	return row, nil
}
