package spec

import "github.com/fenced-go/fenced/internal/logic"

// Definition describes a structure. Each object that a trace shows gets a value
// of type S, which holds its locations, ghosts and predicates. A function that
// is nil stands for emp.
type Definition[S any] struct {
	// Name is what the structure's operations pass to mem.Begin.
	Name string
	// Allocate names an object's fields and gives them invariants.
	Allocate func(a *Allocation) S
	// Constructor names the operation that comes first, and starts with all that
	// was allocated. It is empty if the structure's zero value is ready to use.
	Constructor string
	// Zero is what callers hold of a structure that has no constructor.
	Zero func(s S) Assertion
	// Triples has one entry for each operation.
	Triples map[string]Triple[S]
	// Final holds the facts that must be true once no call can follow.
	Final func(s S) Assertion
}

// Triple is {Pre} operation {Post}. Each function runs once for a call, so it
// may keep a history in S.
type Triple[S any] struct {
	// Text is the triple as a report should quote it.
	Text string
	// Pre is the predicates that the caller supplies, and facts about arguments.
	Pre func(s S, c *Call) Assertion
	// Misuse is reported when the caller lacks such a predicate, or another call
	// has taken it. It has a default.
	Misuse Fault
	// Outline runs before each access that the call makes to the object's fields.
	// It supplies the steps of the proof that the checker cannot guess.
	Outline func(s S, step *Step)
	// Post is what the caller gets, and facts about results. It must account for
	// every cell and abstract resource that the call still owns.
	Post func(s S, c *Call) Assertion
	// OnPanic stands in for Post when the call panics. Without it, a panic in a
	// call that took a predicate leaves the check undecided.
	OnPanic func(s S, c *Call) Assertion
}

// Spec is a definition that is ready for package checker. It can be used for
// any number of checks at once.
type Spec struct {
	name        string
	constructor string
	triples     map[string]*triple
	allocate    func(*Allocation) binding
}

// Define returns the spec that d describes. It panics if d has no name, no
// Allocate, or no triple for its constructor.
func Define[S any](d Definition[S]) *Spec {
	if _, found := d.Triples[d.Constructor]; d.Name == "" || d.Allocate == nil || d.Constructor != "" && !found {
		panic("spec: a Definition needs a Name, an Allocate, and a triple for its Constructor")
	}
	s := &Spec{name: d.Name, constructor: d.Constructor, triples: map[string]*triple{}}
	var triples []Triple[S]
	for operation, t := range d.Triples {
		s.triples[operation] = &triple{len(triples), t.Text, t.Misuse, t.Outline != nil, t.OnPanic != nil}
		triples = append(triples, t)
	}
	s.allocate = func(a *Allocation) binding { return &bound[S]{&d, triples, d.Allocate(a)} }
	return s
}

// Name returns the name of the spec.
func (s *Spec) Name() string { return s.name }

func init() {
	logic.NewMonitor = func(s interface{ Name() string }, judge logic.Judge, fields []logic.Field) logic.Monitor { //nolint:reassign // its purpose
		return &object{Spec: s.(*Spec), judge: judge, declared: fields}
	}
}

// triple is the part of a Triple that does not depend on S.
type triple struct {
	index               int
	text                string
	misuse              Fault
	hasOutline, onPanic bool
}

// binding is a definition's functions applied to one object's S.
type binding interface {
	zero() Assertion
	pre(*Call) Assertion
	outline(*Step)
	post(c *Call, panicked bool) Assertion
	final() Assertion
}

type bound[S any] struct {
	definition *Definition[S]
	triples    []Triple[S]
	state      S
}

func (b *bound[S]) zero() Assertion { return b.ofObject(b.definition.Zero) }

func (b *bound[S]) final() Assertion { return b.ofObject(b.definition.Final) }

func (b *bound[S]) pre(c *Call) Assertion { return b.ofCall(b.triples[c.triple.index].Pre, c) }

func (b *bound[S]) outline(s *Step) { b.triples[s.call.triple.index].Outline(b.state, s) }

func (b *bound[S]) post(c *Call, panicked bool) Assertion {
	if panicked {
		return b.ofCall(b.triples[c.triple.index].OnPanic, c)
	}
	return b.ofCall(b.triples[c.triple.index].Post, c)
}

func (b *bound[S]) ofObject(f func(S) Assertion) Assertion {
	if f == nil {
		return emp{}
	}
	return f(b.state)
}

func (b *bound[S]) ofCall(f func(S, *Call) Assertion, c *Call) Assertion {
	if f == nil {
		return emp{}
	}
	return f(b.state, c)
}
