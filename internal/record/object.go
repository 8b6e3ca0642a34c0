package record

import (
	"fmt"
	"reflect"
	"slices"
	"unsafe"

	"github.com/fenced-go/fenced/internal/event"
)

// field is a tagged field of a structure: one variable of package mem, or a
// slice or array of them, or of structs that have one.
type field struct {
	name        string
	offset      uintptr
	declared    reflect.Type
	kind        event.Kind // Atomic or Cell
	stride      uintptr
	inset       uintptr // of the variable in its element
	valueOffset uintptr
	value       *Shape
}

// findFields panics if the tags are wrong, since that is a fault in the source.
func findFields(structure reflect.Type) []field {
	if structure.Kind() != reflect.Struct {
		panic(fmt.Sprintf("mem: Begin needs a pointer to a struct, not to %v", structure))
	}
	var fields []field
	for tagged := range structure.Fields() {
		name := tagged.Tag.Get("fenced")
		if name == "" {
			continue
		}
		element := tagged.Type
		if k := element.Kind(); k == reflect.Slice || k == reflect.Array {
			element = element.Elem()
		}
		parts := variablesOf(element, name)
		if len(parts) == 0 {
			panic(fmt.Sprintf("mem: field %s of %v has a fenced tag, but is not an atomic or a Cell", tagged.Name, structure))
		}
		for _, part := range parts {
			if slices.ContainsFunc(fields, func(f field) bool { return f.name == part.name }) {
				panic(fmt.Sprintf("mem: two fields of %v have the fenced tag %q", structure, part.name))
			}
			part.offset, part.declared, part.stride = tagged.Offset, tagged.Type, element.Size()
			fields = append(fields, part)
		}
	}
	if len(fields) == 0 {
		panic(fmt.Sprintf("mem: Begin needs a field of %v with a tag such as `fenced:\"name\"`", structure))
	}
	return fields
}

// variablesOf returns an element that is a variable, or else its tagged variables.
func variablesOf(element reflect.Type, name string) (parts []field) {
	if kind := declarationOf(element); kind != 0 {
		value := element.Field(element.NumField() - 1)
		return []field{{name: name, kind: kind, valueOffset: value.Offset, value: shapeOf(value.Type)}}
	}
	if element.Kind() != reflect.Struct {
		return nil
	}
	for member := range element.Fields() {
		tag := member.Tag.Get("fenced")
		if tag == "" {
			continue
		}
		if declarationOf(member.Type) == 0 {
			return nil
		}
		part := variablesOf(member.Type, name+"."+tag)[0]
		part.inset = member.Offset
		parts = append(parts, part)
	}
	return parts
}

func declarationOf(variable reflect.Type) event.Kind {
	if variable.Kind() == reflect.Struct && variable.NumField() > 0 {
		switch variable.Field(0).Type {
		case reflect.TypeFor[Atomic]():
			return event.Atomic
		case reflect.TypeFor[Plain]():
			return event.Cell
		}
	}
	return 0
}

// elements returns where f's variables are in structure, and how many there are.
func (f *field) elements(structure unsafe.Pointer) (first unsafe.Pointer, count int) {
	first = unsafe.Add(structure, f.offset)
	switch f.declared.Kind() {
	case reflect.Slice:
		slice := *(*[]byte)(first)
		first, count = unsafe.Pointer(unsafe.SliceData(slice)), len(slice)
	case reflect.Array:
		count = f.declared.Len()
	default:
		count = 1
	}
	if count == 0 {
		return nil, 0
	}
	return unsafe.Add(first, f.inset), count
}

// object returns the life of structure, declaring it if it is new. An object
// has no room for an identity of its own, so its first variable stands for it.
func (s *Session) object(structure unsafe.Pointer, fields []field, spec string) *life {
	for i := range fields {
		if first, count := fields[i].elements(structure); count > 0 {
			if p := (*Location)(first).knownTo(s); p != nil && p.life.spec == spec {
				return p.life
			}
			break
		}
	}
	object := s.newLife(spec)
	s.emit(&event.Event{Kind: event.Object, ID: object.id, Name: spec})
	for i := range fields {
		s.declare(&fields[i], structure, object)
	}
	return object
}

func (s *Session) declare(f *field, structure unsafe.Pointer, object *life) {
	first, count := f.elements(structure)
	if count == 0 {
		return
	}
	e := event.Event{Kind: f.kind, ID: s.newID(), Owner: object.id, Name: f.name, Empty: f.kind == event.Cell}
	if f.declared.Kind() != reflect.Struct {
		e.Len = int64(count)
	}
	s.emit(&e)
	places := make([]place, count)
	for i := range places {
		variable := unsafe.Add(first, uintptr(i)*f.stride)
		location := (*Location)(variable)
		places[i] = place{life: object, id: e.ID, index: int64(i), empty: e.Empty}
		location.moveTo(&places[i])
		// An element that is not zero gets a reset.
		s.locate(location, f.kind, f.value.fingerprint(unsafe.Add(variable, f.valueOffset)))
	}
}
