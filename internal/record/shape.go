package record

import (
	"hash/maphash"
	"reflect"
	"sync"
	"unsafe"
)

// Operand is a variable of any type.
type Operand struct {
	address unsafe.Pointer
	shape   *Shape
}

// NewOperand names the variable at address.
func NewOperand(address unsafe.Pointer, shape *Shape) Operand { return Operand{address, shape} }

func (o Operand) value() int64 { return o.shape.fingerprint(o.address) }

// Shape is what the recorder knows of a type.
type Shape struct {
	kind   reflect.Kind
	size   uintptr
	spans  func() []span
	fields func() []field
}

// span is a run of bytes that belong to a value. Padding is left out, because
// two copies of one value need not agree on it.
type span struct{ start, end uintptr }

var (
	shapes sync.Map // from reflect.Type to *Shape
	seed   = maphash.MakeSeed()
)

// TypeOf returns the shape of T.
func TypeOf[T any]() *Shape { return shapeOf(reflect.TypeFor[T]()) }

func shapeOf(t reflect.Type) *Shape {
	shape, known := shapes.Load(t)
	if !known {
		shape, _ = shapes.LoadOrStore(t, &Shape{
			kind:   t.Kind(),
			size:   t.Size(),
			spans:  sync.OnceValue(func() []span { return appendSpans(nil, t, 0) }),
			fields: sync.OnceValue(func() []field { return findFields(t) }),
		})
	}
	return shape.(*Shape)
}

func appendSpans(spans []span, t reflect.Type, offset uintptr) []span {
	switch {
	case t.Size() == 0:
	case t.Kind() == reflect.Struct:
		for f := range t.Fields() {
			if f.Name != "_" {
				spans = appendSpans(spans, f.Type, offset+f.Offset)
			}
		}
	case t.Kind() == reflect.Array:
		for i := range uintptr(t.Len()) {
			spans = appendSpans(spans, t.Elem(), offset+i*t.Elem().Size())
		}
	case len(spans) > 0 && spans[len(spans)-1].end == offset:
		spans[len(spans)-1].end += t.Size()
	default:
		spans = append(spans, span{offset, offset + t.Size()})
	}
	return spans
}

// fingerprint returns the number that stands for the value at address. Copies
// of a value get the same number. It follows no pointers, so it cannot race
// with whoever owns the data behind them.
func (s *Shape) fingerprint(address unsafe.Pointer) int64 {
	switch s.kind {
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		unused := 64 - 8*s.size
		return int64(word(address, s.size)<<unused) >> unused
	case reflect.Bool, reflect.Uint, reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64,
		reflect.Uintptr, reflect.Pointer, reflect.UnsafePointer:
		return int64(word(address, s.size))
	}
	var hash maphash.Hash
	hash.SetSeed(seed)
	for _, span := range s.spans() {
		_, _ = hash.Write(unsafe.Slice((*byte)(unsafe.Add(address, span.start)), span.end-span.start))
	}
	// 53 bits survive tools that read JSON numbers as floating point.
	return int64(hash.Sum64() >> 11)
}

func word(address unsafe.Pointer, size uintptr) uint64 {
	switch size {
	case 1:
		return uint64(*(*uint8)(address))
	case 2:
		return uint64(*(*uint16)(address))
	case 4:
		return uint64(*(*uint32)(address))
	}
	return *(*uint64)(address)
}
