package spec

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fenced-go/fenced/internal/logic"
)

// standing is how much of a spec can still be checked on an object.
type standing uint8

const (
	tracked standing = iota
	// namesOnly follows a failed proof step. Predicates and facts are still
	// checked, so that a report shows the harm as well as the cause.
	namesOnly
	abandoned
)

// object is the monitor of one structure.
type object struct {
	*Spec
	judge    logic.Judge
	declared []logic.Field

	standing  standing
	state     binding  // nil until the first call
	fields    []*field // nil where the spec has no say
	instances map[instanceName]*instance
	spent     spentLog
}

func (o *object) tracking() bool { return o.standing == tracked }

func (o *object) Abandon() { o.standing = abandoned }

func (o *object) skip(format string, name string) {
	o.judge.Skip(fmt.Sprintf(format, name, o.name))
	o.Abandon()
}

func (o *object) Governs(field int) bool {
	return o.standing != abandoned && o.state != nil && o.fields[field] != nil
}

func (o *object) Call(thread *logic.Thread, operation string, args []int64, at logic.Mark) logic.Frame {
	t := o.triples[operation]
	constructs := operation == o.constructor
	switch {
	case t == nil:
		panic(logic.MismatchError(fmt.Sprintf("there is no triple for an operation %q", operation)))
	case o.standing == abandoned:
		return nil
	case o.state != nil && constructs:
		panic(logic.MismatchError(operation + " is the constructor, but the object has had a call already"))
	case o.state == nil && !constructs && o.constructor != "":
		o.skip("%s ran before the recording began, so an object of spec %s was not checked", o.constructor)
		return nil
	}
	c := newCall(o, t, Origin{operation, at})
	if o.state == nil {
		o.start(c)
	}
	c.thread, c.args = thread, append(c.args, args...)
	c.newMove(forCall, nil).run(o.state.pre(c))
	return (*frame)(c)
}

// start allocates the object's resources, for its constructor or for its callers.
func (o *object) start(first *Call) {
	o.fields = make([]*field, len(o.declared))
	o.instances = map[instanceName]*instance{}
	allocation := &Allocation{first: first}
	o.state = o.allocate(allocation)
	allocation.settle()
	if o.constructor == "" {
		first.conclude(o.state.zero())
		first.owned = first.owned[:0]
	}
}

func (o *object) End() {
	if o.standing == abandoned || o.state == nil {
		return
	}
	var leaked []*instance
	for _, in := range o.instances {
		if in.predicate.Leak != (Fault{}) && in.taker == nil {
			leaked = append(leaked, in)
		}
	}
	slices.SortFunc(leaked, func(a, b *instance) int { return cmp.Compare(a.giver.mark.Line, b.giver.mark.Line) })
	for _, in := range leaked {
		o.judge.Fail(logic.Failure{
			Kind:    cmp.Or(in.predicate.Leak.Kind, "leak"),
			Message: cmp.Or(in.predicate.Leak.Message, in.predicate.Name+" was never given up"),
			Rule:    "every " + in.predicate.Name + " is given up before its object or the run ends",
			Needed:  "emp",
			Owned:   in.String(),
			Steps:   []logic.Step{in.giver.step(", which gave " + in.String())},
		})
	}
	last := newCall(o, nil, Origin{})
	last.newMove(forEnd, nil).run(o.state.final())
	last.recycle()
}

func (o *object) location(a *logic.Access) Location { return Location{o.fields[a.Field], a.Index} }

func (o *object) describe(a *logic.Access) logic.Step {
	return logic.Step{What: logic.Describe(a.Kind, a.Order, o.location(a).String(), a.Old, a.Value), Mark: a.Mark}
}

// lawless stops at ghost state that does not compose. Parts of one element
// always do, unless the monoid is not one.
func (o *object) lawless(a *atom) {
	panic(logic.MismatchError(fmt.Sprintf("%v does not compose with the rest of %s; check its monoid with spectest.Laws", *a, a.of.name)))
}
