package replay

import (
	"fmt"

	"github.com/fenced-go/fenced/internal/clock"
	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/logic"
)

// variable is a declared atomic, cell or edge, or an array of atomics or cells.
type variable struct {
	id      int64
	kind    event.Kind
	name    string
	length  int64 // 0 if it is not an array
	initial logic.Content

	owner *object
	field int // its place among the owner's fields

	first location
	// others has the elements that a run has touched, so a huge array is free.
	others map[int64]*location
}

// location is one element of a variable.
type location struct {
	last   write // in the modification order
	writes int64
	// older has the other writes, while the window is open.
	older   []write
	readers readers // of a cell, since its last write
}

type write struct {
	logic.Content
	number int64
	stamp  // zero for an initial value
	// carries is what happens before a read that acquires this write.
	carries clock.View
}

// locate returns the variable and element that e names.
func (r *Replay) locate(e *event.Event) (*variable, *location, error) {
	v := r.variables.get(e.ID)
	switch {
	case v == nil || v.kind == event.Edge:
		return nil, nil, fmt.Errorf("id %d is not a declared atomic or cell, or has been freed", e.ID)
	case e.Index == 0:
		return v, &v.first, nil
	case e.Index < 0 || e.Index >= v.length:
		return nil, nil, fmt.Errorf("id %d has no element %d", e.ID, e.Index)
	}
	l := v.others[e.Index]
	if l == nil {
		if v.others == nil {
			v.others = map[int64]*location{}
		}
		l = &location{last: write{Content: v.initial}}
		v.others[e.Index] = l
	}
	return v, l, nil
}

// label names an element of v in a report.
func (v *variable) label(index int64) string {
	name := v.name
	switch {
	case name != "":
	case v.kind == event.Cell:
		name = "a cell"
	default:
		name = "an atomic"
	}
	if v.length > 0 {
		return fmt.Sprintf("%s[%d]", name, index)
	}
	return name
}

// numbered returns a write of l, or nil if it is no longer kept.
func (l *location) numbered(number int64) *write {
	if l.last.number == number {
		return &l.last
	}
	for i := range l.older {
		if l.older[i].number == number {
			return &l.older[i]
		}
	}
	return nil
}

// reset gives a location a value that no event wrote.
func (r *Replay) reset(e *event.Event) error {
	v, l, err := r.locate(e)
	if err != nil {
		return err
	}
	if e.Empty && v.kind == event.Atomic {
		return fmt.Errorf(`the reset of atomic %d needs "val"`, e.ID)
	}
	r.remember(e, "")
	content := logic.Content{Value: e.Value, Empty: e.Empty}
	*l = location{last: write{Content: content}}
	switch o := v.owner; {
	case o == nil:
	case !o.called:
		field := &o.fields[v.field]
		if field.Initial == nil {
			field.Initial = map[int64]logic.Content{}
		}
		field.Initial[e.Index] = content
	case o.governs(v):
		r.abandon(o, "field "+v.name+" changed outside the recording")
	}
	return nil
}
