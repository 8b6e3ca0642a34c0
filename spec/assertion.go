package spec

import (
	"fmt"
	"strings"

	"github.com/fenced-go/fenced/internal/logic"
)

// Assertion describes resources and facts. Only this package makes them. Nil
// stands for emp.
type Assertion interface {
	fmt.Stringer
	// claim moves the resources, or reports that they are not there.
	claim(m *move)
}

// Emp is the assertion that needs nothing.
func Emp() Assertion { return emp{} }

type emp struct{}

func (emp) String() string { return "emp" }

func (emp) claim(*move) {}

// Sep is the separating conjunction P ∗ Q ∗ …: each part has resources of its
// own. They are claimed from left to right.
func Sep(parts ...Assertion) Assertion { return sep(parts) }

type sep []Assertion

func (s sep) String() string {
	var parts []string
	for _, part := range s {
		if part != nil && part.String() != "emp" {
			parts = append(parts, part.String())
		}
	}
	if parts == nil {
		return "emp"
	}
	return strings.Join(parts, " ∗ ")
}

func (s sep) claim(m *move) {
	for _, part := range s {
		m.run(part)
	}
}

// If is P when condition is true, and emp otherwise.
func If(condition bool, p Assertion) Assertion {
	if condition {
		return p
	}
	return emp{}
}

// Pure is a fact that needs no resources. The text states it, for reports.
func Pure(holds bool, text string) Assertion {
	if holds {
		return emp{}
	}
	return falsehood(text)
}

// fact is text that can stand inside a modality when a report is written.
type fact string

func (f fact) String() string { return string(f) }

func (fact) claim(*move) {}

type falsehood string

func (f falsehood) String() string { return string(f) }

func (f falsehood) claim(m *move) {
	m.report(logic.Failure{
		Kind:    "false-fact",
		Message: fmt.Sprintf("%s says that %s, but that is false", m.goal(), string(f)),
		Needed:  string(f),
		Owned:   m.call.summary(),
	})
}

// Fault is a violation in a spec's own words.
type Fault struct {
	// Kind is a short name for tools to match, such as "double-release".
	Kind string
	// Message says what went wrong.
	Message string
}

// False never holds. The report has the fault's words, and points to the
// related calls as well as to the current one.
func False(fault Fault, related ...Origin) Assertion { return &refuted{fault, related} }

type refuted struct {
	Fault
	related []Origin
}

func (*refuted) String() string { return "false" }

func (r *refuted) claim(m *move) {
	failure := logic.Failure{Kind: r.Kind, Message: r.Message, Owned: m.call.summary()}
	for _, origin := range r.related {
		failure.Steps = append(failure.Steps, origin.step(""))
	}
	m.report(failure)
}

// Up is △P: P has been owned, and not used, since before a release fence of
// this goroutine. A relaxed write can hand it over.
func Up(p Assertion) Assertion { return modal{up, p} }

// Down is ▽P: P came with a relaxed read, and is usable after the next acquire
// fence of this goroutine.
func Down(p Assertion) Assertion { return modal{down, p} }

type modal struct {
	mode mode
	body Assertion
}

func (p modal) String() string {
	if p.mode == up {
		return "△(" + sep{p.body}.String() + ")"
	}
	return "▽(" + sep{p.body}.String() + ")"
}

func (p modal) claim(m *move) {
	if m.purpose != forReturn {
		panic(logic.MismatchError("Up and Down belong in a postcondition or a predicate, since a fence is its own goroutine's"))
	}
	modes, as := m.modes, m.as
	m.modes, m.as = p.mode, p.mode
	m.run(p.body)
	m.modes, m.as = modes, as
}

// single is an assertion of one atom.
type single struct {
	kind kind
	of   *subject
	span
	value int64
}

func (s single) atom() atom { return atom{kind: s.kind, of: s.of, span: s.span, value: s.value} }

func (s single) String() string { return s.atom().String() }

func (s single) claim(m *move) {
	wanted := s.atom()
	m.transfer(&wanted)
}

// Abstract allocates a resource that the spec does not look into, such as what
// a lock protects, and returns the assertion of it. It has one owner at a time,
// and needs the same synchronization to move as a cell.
func (a *Allocation) Abstract(name string) Assertion {
	resource := single{kind: kindAbstract, of: &subject{name: name}, span: one(0)}
	a.grant(resource.atom())
	return resource
}
