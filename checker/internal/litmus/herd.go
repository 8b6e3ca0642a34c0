package litmus

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/fenced-go/fenced/checker/internal/litmus/syntax"
)

var quantifiers = map[syntax.Quantifier]struct{ keyword, kind string }{
	syntax.Forall:    {"forall", "Required"},
	syntax.Exists:    {"exists", "Allowed"},
	syntax.NotExists: {"~exists", "Forbidden"},
}

// Text returns what herd7 prints, up to and including the Observation line.
func (r *Result) Text() []byte {
	var text bytes.Buffer
	quantifier := quantifiers[r.test.Quantifier]
	fmt.Fprintf(&text, "Test %s %s\nStates %d\n", r.test.Name, quantifier.kind, len(r.states))
	r.writeStates(&text)
	positive, negative := r.Satisfied, r.Unsatisfied
	if r.test.Quantifier == syntax.NotExists {
		positive, negative = negative, positive
	}
	fmt.Fprintf(&text, "%s\nWitnesses\nPositive: %d Negative: %d\n", r.verdict(), positive, negative)
	if r.Racy {
		text.WriteString("Flag *undef*\n")
	}
	fmt.Fprintf(&text, "Condition %s (%s)\n", quantifier.keyword, formulaText(r.test.Condition, ""))
	fmt.Fprintf(&text, "Observation %s %s %d %d\n", r.test.Name, r.observation(), r.Satisfied, r.Unsatisfied)
	return text.Bytes()
}

func (r *Result) writeStates(text *bytes.Buffer) {
	states := make([][]int64, 0, len(r.states))
	for state := range r.states {
		states = append(states, decode(state))
	}
	slices.SortFunc(states, slices.Compare)
	names := make([]string, len(r.shown))
	for i, v := range r.shown {
		names[i] = variableText(v)
	}
	for _, state := range states {
		for i, value := range state {
			if i > 0 {
				text.WriteByte(' ')
			}
			fmt.Fprintf(text, "%s=%d;", names[i], value)
		}
		text.WriteByte('\n')
	}
}

func (r *Result) verdict() string {
	switch quantifier := r.test.Quantifier; {
	case r.Racy:
		return "Undef"
	case quantifier == syntax.Exists && r.Satisfied > 0,
		quantifier == syntax.NotExists && r.Satisfied == 0,
		quantifier == syntax.Forall && r.Unsatisfied == 0:
		return "Ok"
	}
	return "No"
}

func (r *Result) observation() string {
	switch {
	case r.Satisfied == 0:
		return "Never"
	case r.Unsatisfied == 0:
		return "Always"
	}
	return "Sometimes"
}
