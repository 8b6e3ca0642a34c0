package audit

import (
	"slices"
	"strings"
)

// Verdict has the values of checker.Verdict.
type Verdict int

// The verdicts, of a search and of an audit.
const (
	Undecided Verdict = iota
	Holds
	Violated
)

// Search is what one call of Explore found.
type Search struct {
	Test    string
	Verdict Verdict
	Uses    []Use
	// Kind names the violation, and Text shows it.
	Kind, Text string
	// Gap says why the verdict is undecided, and GapFails that this failed the test.
	Gap      string
	GapFails bool
}

// Trial is one run of the tests.
type Trial struct {
	Searches []Search
	Failed   bool
	Output   string
	// Cut, unless empty, says what kept the tests from reaching their end.
	Cut string
}

// IsProofStep reports whether a kind of violation says only that a spec's proof
// no longer goes through. Another proof might, so any other kind says more.
func IsProofStep(kind string) bool {
	return slices.Contains([]string{"missing-release", "missing-acquire", "missing-resource", "protocol", "undeclared-hand-over"}, kind)
}

// violation returns the search with the most telling violation, or nil.
func (t *Trial) violation() (best *Search) {
	for i, s := range t.Searches {
		if s.Verdict == Violated && (best == nil || IsProofStep(best.Kind) && !IsProofStep(s.Kind)) {
			best = &t.Searches[i]
		}
	}
	return best
}

// gap says why the trial does not show all that a use can do, or is empty.
func (t *Trial) gap(use Use) string {
	if t.Cut != "" {
		return t.Cut
	}
	for _, s := range t.Searches {
		if s.Verdict == Undecided {
			return s.Gap
		}
	}
	if !slices.ContainsFunc(t.Searches, func(s Search) bool { return slices.Contains(s.Uses, use) }) {
		return "the tests did not reach it again"
	}
	return ""
}

// failedTest returns the first test that the output of go test calls failed.
func (t *Trial) failedTest(otherwise string) string {
	for line := range strings.Lines(t.Output) {
		if rest, found := strings.CutPrefix(line, "--- FAIL: "); found {
			name, _, _ := strings.Cut(rest, " ")
			return name
		}
	}
	return otherwise
}
