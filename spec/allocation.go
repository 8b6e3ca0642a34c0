package spec

import (
	"fmt"
	"maps"
	"slices"

	"github.com/fenced-go/fenced/internal/logic"
)

// Allocation makes the resources of one object. A tagged field that it never
// names is checked for races alone.
type Allocation struct {
	first       *Call
	established []Location
}

func (a *Allocation) grant(resource atom) { a.first.gain(&resource, now) }

// Cell returns the mem.Cell field, or the first element of the slice or array of
// them, whose tag has a name. It allocates [Uninit] for every element, or the
// whole [PointsTo] for one that has a value already.
func (a *Allocation) Cell(name string) Location {
	cell := a.field(name, false)
	declared := cell.field.declared
	if !declared.Default.Empty && declared.Len > 0 {
		panic(logic.MismatchError("the cells of array " + name + " must be declared empty"))
	}
	next := int64(0)
	filled := slices.Sorted(maps.Keys(declared.Initial))
	if !declared.Default.Empty {
		filled = []int64{0}
	}
	for _, i := range filled {
		if content := cell.At(i).initial(); !content.Empty {
			a.grantUninit(cell, span{next, i})
			a.grant((&pointsTo{cell.At(i), whole, content.Value}).atom())
			next = i + 1
		}
	}
	a.grantUninit(cell, span{next, cell.Len()})
	return cell
}

func (a *Allocation) grantUninit(cells Location, elements span) {
	if elements.lo < elements.hi {
		a.grant(atom{kind: kindUninit, of: &cells.field.subject, span: elements})
	}
}

// Atomic returns the atomic field, or the first element of the slice or array of
// them, whose tag has a name. It needs an invariant from [Allocation.ForLoads],
// [Allocation.ForUpdates], [Allocation.ForAnyLoad] or [Allocation.Follow].
func (a *Allocation) Atomic(name string) Location { return a.field(name, true) }

func (a *Allocation) field(name string, atomic bool) Location {
	o := a.first.object
	i := slices.IndexFunc(o.declared, func(f logic.Field) bool { return f.Name == name && f.Atomic == atomic })
	switch {
	case i < 0 && atomic:
		panic(logic.MismatchError(fmt.Sprintf("the object has no atomic field tagged %q", name)))
	case i < 0:
		panic(logic.MismatchError(fmt.Sprintf("the object has no cell field tagged %q", name)))
	case o.fields[i] != nil:
		panic(logic.MismatchError(fmt.Sprintf("field %q is allocated twice", name)))
	}
	o.fields[i] = &field{subject: subject{name: name, array: o.declared[i].Len > 0}, declared: &o.declared[i]}
	return Location{field: o.fields[i]}
}

// Establish treats the value that an atomic starts with as its first write, and
// returns it. Once Allocate has returned, the invariant of that value is paid
// for out of the allocation, which gains [Init].
//
// The value is 0 unless the object was in use before the recording began.
func (a *Allocation) Establish(atomic Location) int64 {
	if atomic.atomic() == nil {
		panic(logic.MismatchError(fmt.Sprintf("%v needs an invariant before it is established", atomic)))
	}
	a.established = append(a.established, atomic)
	return atomic.initial().Value
}

// Initial returns the value that an atomic starts with, as [Allocation.Establish]
// does, for an invariant that depends on it.
func (a *Allocation) Initial(atomic Location) int64 { return atomic.initial().Value }

func (a *Allocation) settle() {
	for _, atomic := range a.established {
		value := atomic.initial().Value
		a.first.fill(atomic, atomic.atomic().newMessage(0, value, true), a.first.newMove(forInitial, nil))
	}
}
