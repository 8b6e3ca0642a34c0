package trace

import (
	"encoding/json"
	"fmt"
	"math/bits"
	"strconv"

	"github.com/fenced-go/fenced/internal/event"
)

// AppendHeader appends the first line of a trace.
func AppendHeader(line []byte, backend string) []byte {
	line = fmt.Appendf(line, `{"format":%q,"version":%d,"backend":`, formatName, Version)
	return append(appendString(line, backend), "}\n"...)
}

// Append appends e as one line.
func Append(line []byte, e *event.Event) []byte {
	line = append(line, `{"e":"`...)
	line = append(line, e.Kind.String()...)
	line = append(line, '"')
	shape := shapes[e.Kind]
	for rest := shape.required | shape.optional; rest != 0; rest &= rest - 1 {
		k := rest & -rest
		if shape.required&k == 0 && omitted(e, k) {
			continue
		}
		line = append(line, ',', '"')
		line = append(line, k.name()...)
		line = append(line, '"', ':')
		line = appendValue(line, e, k)
	}
	return append(line, "}\n"...)
}

// name returns the name of the lowest key in k.
func (k key) name() string { return keyNames[bits.TrailingZeros32(uint32(k))] }

func omitted(e *event.Event, k key) bool {
	switch k {
	case keyValue:
		return e.Empty
	case keyAfter:
		return !e.Inserted
	case keyName:
		return e.Name == ""
	case keyOperands:
		return len(e.Operands) == 0
	}
	return *number(e, k) == 0
}

func appendValue(line []byte, e *event.Event, k key) []byte {
	switch k {
	case keyOrder:
		return appendString(line, e.Order.String())
	case keyName:
		return appendString(line, e.Name)
	case keyOperands:
		separator := byte('[')
		for _, operand := range e.Operands {
			line = strconv.AppendInt(append(line, separator), operand, 10)
			separator = ','
		}
		return append(line, ']')
	}
	return strconv.AppendInt(line, *number(e, k), 10)
}

func appendString(line []byte, text string) []byte {
	for i := range len(text) {
		if !literal(text[i]) {
			quoted, _ := json.Marshal(text) // a string always has an encoding
			return append(line, quoted...)
		}
	}
	return append(append(append(line, '"'), text...), '"')
}

// literal reports whether c stands for itself inside a JSON string.
func literal(c byte) bool { return c >= ' ' && c < 0x7f && c != '"' && c != '\\' }
