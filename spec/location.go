package spec

import (
	"fmt"

	"github.com/fenced-go/fenced/internal/logic"
)

// Location is a field of the structure, or one element of a field that is a
// slice or array. Locations can be compared with ==.
type Location struct {
	field *field
	index int64
}

type field struct {
	subject
	declared *logic.Field
	// first and others hold the atomics that have an invariant.
	first  *atomicState
	others map[int64]*atomicState
	// announced, if set, is the invariant of every element.
	announced func(index, value int64) Assertion
}

// Len returns the number of elements in the location's field.
func (l Location) Len() int64 { return max(1, l.field.declared.Len) }

// Index returns which element of its field the location is.
func (l Location) Index() int64 { return l.index }

// At returns element i of the location's field.
func (l Location) At(i int64) Location {
	if i < 0 || i >= l.Len() {
		panic(logic.MismatchError(fmt.Sprintf("field %s has no element %d", l.field.name, i)))
	}
	return Location{l.field, i}
}

// String returns the field's name, with the index if it has elements.
func (l Location) String() string { return l.field.element(one(l.index)) }

func (l Location) has(k kind, value int64) single {
	return single{k, &l.field.subject, one(l.index), value}
}

func (l Location) initial() logic.Content {
	if content, set := l.field.declared.Initial[l.index]; set {
		return content
	}
	return l.field.declared.Default
}
