package checker

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/fenced-go/fenced/internal/audit"
)

// OrderAudit is the result of [Audit]. Its JSON form is what "fenced audit -json"
// prints.
type OrderAudit struct {
	// Name is that of the test or package.
	Name string `json:"name"`
	// Verdict is Holds if every order is needed or stays. It is Violated if one can
	// be weaker, or if the tests go wrong with nothing weakened.
	Verdict Verdict `json:"verdict"`
	// Orders has a row for each weakening, by file and line.
	Orders []AuditedOrder `json:"orders"`
	// Gaps says what was not audited.
	Gaps []string `json:"gaps"`
	// Baseline is the output of the tests if they failed with nothing weakened.
	Baseline string `json:"baseline,omitempty"`
}

// AuditedOrder is what came of weakening one order by one step.
type AuditedOrder struct {
	File string `json:"file"`
	Line int64  `json:"line"`
	// Access is "load", "store", "update", "failed CAS" or "fence".
	Access string `json:"access"`
	// Order and Weakened are names in package mem. A fence may be "removed".
	Order    string `json:"order"`
	Weakened string `json:"weakened"`
	// Result is "needed", "can be weaker", "stays" or "undecided".
	Result string `json:"result"`
	// Reason says why the order stays or is undecided. For one that is needed it is
	// the kind of a [Violation], or "assertion" for a failure outside [Explore].
	Reason string `json:"reason,omitempty"`
	// Test is where a needed order was missed, and Counterexample the full text.
	Test           string `json:"test,omitempty"`
	Counterexample string `json:"counterexample,omitempty"`
}

// String returns the table for a person to read, then the gaps and a summary.
func (a *OrderAudit) String() string {
	var text strings.Builder
	if a.Baseline != "" {
		text.WriteString(indented(a.Baseline))
	}
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for i, o := range a.Orders {
		if i == 0 {
			_, _ = fmt.Fprintln(table, "site\taccess\torder\tweakened\tresult")
		}
		_, _ = fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", o.site(), o.Access, o.Order, o.Weakened, o.outcome())
	}
	_ = table.Flush() // a Builder cannot fail
	for _, gap := range a.Gaps {
		text.WriteString("not audited: " + printable(gap) + "\n")
	}
	return text.String() + printable(a.summary())
}

// String returns the row for a person to read, with its counterexample in full.
func (o AuditedOrder) String() string {
	text := fmt.Sprintf("%s: %s, %s -> %s: %s\n", o.site(), o.Access, o.Order, o.Weakened, o.outcome())
	return strings.TrimSuffix(text+indented(o.Counterexample), "\n")
}

func (o AuditedOrder) site() string {
	return printable(fmt.Sprintf("%s:%d", shortPath(o.File), o.Line))
}

func (o AuditedOrder) outcome() string {
	text := o.Result
	if o.Reason != "" {
		text += ": " + o.Reason
	}
	if o.Test != "" {
		text += " in " + o.Test
	}
	return printable(text)
}

func (a *OrderAudit) summary() string {
	summary := fmt.Sprintf("%s: %v: ", a.Name, a.Verdict)
	if a.Baseline != "" {
		return summary + "the tests fail with nothing weakened"
	}
	counts := map[string]int{}
	for _, o := range a.Orders {
		counts[o.Result]++
	}
	summary += plural(int64(len(a.Orders)), "weakening") + " tried"
	for _, result := range []string{audit.Needed, audit.Stays, audit.CanBeWeaker, audit.Unknown} {
		if counts[result] > 0 {
			summary += fmt.Sprintf("; %s: %d", result, counts[result])
		}
	}
	return summary
}

// indented sets off what a test printed, so that none of it passes for a row.
func indented(output string) string {
	var text strings.Builder
	for line := range strings.Lines(output) {
		line = strings.ReplaceAll(strings.TrimRight(line, "\r\n"), "\t", "    ")
		text.WriteString(strings.TrimRight("    "+printable(line), " ") + "\n")
	}
	return text.String()
}
