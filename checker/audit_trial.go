package checker

import (
	"context"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/fenced-go/fenced/checker/internal/drive"
	"github.com/fenced-go/fenced/checker/internal/modelcheck"
	"github.com/fenced-go/fenced/checker/internal/replay"
	"github.com/fenced-go/fenced/internal/audit"
)

// trial is an audit's part in the calls of Explore that one run of its tests
// makes. The zero trial is that of no audit.
type trial struct {
	options []Option
	weaken  *audit.Weakening
	log     func(audit.Search) error
	// settled says that a counterexample is known which no other would replace.
	settled bool
}

// trialKey finds the trial in a TB's context, which a wrapper of the TB passes on.
type trialKey struct{}

// commandTrial is the trial that "fenced audit" asks of this process, or nil.
var commandTrial = sync.OnceValues(func() (*trial, error) {
	request, err := audit.TakeRequest()
	if request == nil {
		return nil, err
	}
	return &trial{weaken: request.Weaken, log: request.Add}, nil
})

func trialOf(t testing.TB) *trial {
	t.Helper()
	if own, audited := t.Context().Value(trialKey{}).(*trial); audited {
		return own
	}
	asked, err := commandTrial()
	if err != nil {
		t.Fatal("checker: ", err)
	}
	if asked == nil {
		return new(trial)
	}
	return asked
}

// runTrial runs test with a stand-in for t.
func runTrial(t testing.TB, test func(testing.TB), options []Option, weaken *audit.Weakening) (outcome *audit.Trial, skipped bool) {
	outcome = new(audit.Trial)
	own := &trial{options: options, weaken: weaken, log: func(search audit.Search) error {
		outcome.Searches = append(outcome.Searches, search)
		return nil
	}}
	s := runStandIn(context.WithValue(t.Context(), trialKey{}, own), t, test)
	outcome.Failed, outcome.Output = s.Failed(), s.printed()
	if s.Skipped() && !outcome.Failed {
		outcome.Cut = "the test was skipped"
	}
	return outcome, s.Skipped()
}

// serveCommand makes the explorations in test a part of the trial of "fenced
// audit", and reports whether there is one.
func serveCommand(t testing.TB, test func(testing.TB), options []Option) bool {
	t.Helper()
	outer := trialOf(t)
	if outer.log == nil {
		return false
	}
	outer.skipIfSettled(t)
	outcome, _ := runTrial(t, test, options, outer.weaken)
	for _, search := range outcome.Searches {
		outer.add(t, search)
	}
	if outcome.Failed {
		t.Fatal(outcome.Output)
	}
	return true
}

func (r *trial) skipIfSettled(t testing.TB) {
	if r.settled {
		t.SkipNow()
	}
}

func (r *trial) add(t testing.TB, search audit.Search) {
	t.Helper()
	if r.weaken != nil && search.Verdict == audit.Violated && !audit.IsProofStep(search.Kind) {
		r.settled = true
	}
	if err := r.log(search); err != nil {
		t.Fatal("checker: cannot report to the audit: ", err)
	}
}

var accessNames = []audit.Access{
	drive.Load: audit.Load, drive.Store: audit.Store, drive.Update: audit.Update, drive.FailedUpdate: audit.FailedUpdate, drive.Fence: audit.Fence,
}

// search explores under the trial's weakening, if it has one.
func (r *trial) search(config modelcheck.Config) (*modelcheck.Result, error) {
	w := r.weaken
	if w == nil {
		return modelcheck.Run(config)
	}
	config.Weaken = &drive.Weakening{To: w.To, Use: drive.Use{
		Line:   drive.Line{File: w.File, Number: w.Line, Package: w.Package},
		Access: drive.Access(slices.Index(accessNames, w.Access)), Order: w.Order,
	}}
	result, err := modelcheck.Run(config)
	if err != nil || result.Failure == nil {
		return result, err
	}
	// A proof often fails in an execution that does no harm, before one that does.
	if audit.IsProofStep(tellingKind(result.Failure)) {
		config.Replay.Only = map[string]bool{}
		if harm, err := modelcheck.Run(config); err == nil && harm.Failure != nil {
			result = harm
		}
	}
	// Rerun knows nothing of the weakening, so the token would mislead.
	result.Failure.Token = ""
	return result, nil
}

func tellingKind(failure *modelcheck.Failure) string {
	harm := slices.IndexFunc(failure.Findings, func(f *replay.Finding) bool { return !audit.IsProofStep(f.Kind) })
	return failure.Findings[max(harm, 0)].Kind
}

// note tells the audit, if there is one, of a finished search.
func (r *trial) note(t testing.TB, x *Exploration, result *modelcheck.Result, gapFails bool) {
	t.Helper()
	if r.log == nil {
		return
	}
	search := audit.Search{Test: x.Name, Verdict: audit.Verdict(x.Verdict)}
	switch {
	case result.Skipped && r.weaken == nil:
		return
	case result.Skipped:
		search.Verdict, search.Gap = audit.Undecided, "the test was skipped"
	case x.Verdict == Violated:
		search.Kind, search.Text = tellingKind(result.Failure), x.String()
	case x.Verdict == Undecided:
		search.Gap, search.GapFails = strings.Join(x.Gaps, "; "), gapFails
	}
	for _, use := range result.Uses {
		search.Uses = append(search.Uses, audit.Use{
			Package: use.Package, File: use.File, Line: use.Number, Access: accessNames[use.Access], Order: use.Order,
		})
	}
	r.add(t, search)
}
