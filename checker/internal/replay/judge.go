package replay

import (
	"slices"

	"github.com/fenced-go/fenced/internal/logic"
)

// The limits keep a run that is wrong everywhere from filling memory.
const (
	maxFindings = 100
	maxGaps     = 20
)

// Finding is the first failure of its kind at its source lines.
type Finding struct {
	logic.Failure
	Count int64
}

type findingKey struct {
	kind  string
	sites [2]int64
}

func keyOf(kind string, a, b int64) findingKey {
	return findingKey{kind, [2]int64{min(a, b), max(a, b)}}
}

// judge collects findings and gaps.
type judge struct {
	strict    bool
	handOvers int64
	findings  []*Finding
	byKey     map[findingKey]*Finding
	gaps      []string
}

// repeats counts a failure if one like it is known, which saves putting it into words.
func (j *judge) repeats(key findingKey) bool {
	known := j.byKey[key]
	if known != nil {
		known.Count++
	}
	return known != nil
}

func (j *judge) Fail(failure logic.Failure) {
	var sites [2]int64
	for i := range min(len(sites), len(failure.Steps)) {
		sites[i] = failure.Steps[i].Site
	}
	key := keyOf(failure.Kind, sites[0], sites[1])
	switch {
	case j.repeats(key):
	case len(j.findings) == maxFindings:
		j.note("there are more violations than are listed")
	default:
		if j.byKey == nil {
			j.byKey = map[findingKey]*Finding{}
		}
		j.byKey[key] = &Finding{failure, 1}
		j.findings = append(j.findings, j.byKey[key])
	}
}

func (j *judge) Skip(reason string) {
	if len(j.gaps) < maxGaps {
		j.note(reason)
	}
}

// note is Skip for the few reasons that must never be left out.
func (j *judge) note(reason string) {
	if !slices.Contains(j.gaps, reason) {
		j.gaps = append(j.gaps, reason)
	}
}

func (j *judge) AssumeHandOver(shown bool) bool {
	if !j.strict && !shown {
		j.handOvers++
	}
	return !j.strict
}

// mutedJudge follows an object whose spec was left out of the check.
type mutedJudge struct{ *judge }

func (mutedJudge) Fail(logic.Failure) {}

func (mutedJudge) Skip(string) {}
