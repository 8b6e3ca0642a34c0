package trace

import (
	"encoding/binary"

	"github.com/fenced-go/fenced/internal/event"
)

// Nearly every line is spelled as Append spells it. Its kind then says which key
// comes next, so one comparison stands in for scanning and looking up a name.

const wordSize = 8

// token is text that fits in one word.
type token struct {
	text, mask uint64
	size       int
}

func newToken(text string) token {
	var padded [wordSize]byte
	copy(padded[:], text)
	return token{binary.LittleEndian.Uint64(padded[:]), 1<<(8*len(text)) - 1, len(text)}
}

func (t *token) starts(word uint64) bool { return word&t.mask == t.text }

// wordAt returns the bytes from at on, padded with zeros. line has a word or more.
func wordAt(line []byte, at int) uint64 {
	if missing := at + wordSize - len(line); missing > 0 {
		return binary.LittleEndian.Uint64(line[len(line)-wordSize:]) >> (8 * uint(missing))
	}
	return binary.LittleEndian.Uint64(line[at:])
}

// member is the comma, name and colon that introduce a key's value.
type member struct {
	token
	key key
}

const opening = `{"e":"`

var members = func() (byKind [event.Kinds][]member) {
	for kind, shape := range shapes {
		for rest := shape.required | shape.optional; rest != 0; rest &= rest - 1 {
			// Only "after" is too long, and the recorder never writes it.
			if text := `,"` + rest.name() + `":`; len(text) <= wordSize {
				byKind[kind] = append(byKind[kind], member{newToken(text), rest & -rest})
			}
		}
	}
	return byKind
}()

// decodeCanonical is decode for a good line as Append spells it. It reports false
// for any other, and leaves saying what is wrong to decodeAny.
func (d *decoder) decodeCanonical(line []byte, e *event.Event) bool {
	if len(line) < wordSize || string(line[:len(opening)]) != opening {
		return false
	}
	name, at := literalString(line, len(opening)-1)
	if *e = (event.Event{Kind: kinds.find(name)}); e.Kind == event.Kinds {
		return false
	}
	var seen key
	expected := members[e.Kind]
	for i := range expected {
		m := &expected[i]
		if !m.starts(wordAt(line, at)) {
			continue
		}
		seen |= m.key
		at += m.size
		switch m.key {
		case keyOrder:
			name, at = literalString(line, at)
			if e.Order = orders.find(name); e.Order == event.Orders {
				return false
			}
		case keyName:
			name, at = literalString(line, at)
			e.Name = d.intern(name)
		case keyOperands:
			e.Operands, at = d.shortIntegers(line, at)
		default:
			*number(e, m.key), at = shortInteger(line, at)
		}
		if at == failed {
			return false
		}
	}
	shape := shapes[e.Kind]
	e.Empty = shape.optional&^seen&keyValue != 0
	return shape.required&^seen == 0 && string(line[at:]) == "}"
}

// failed is what the functions below return in place of the next position.
const failed = 0

// literalString reads a string that has no escapes.
func literalString(line []byte, at int) (text []byte, next int) {
	if at >= len(line) || line[at] != '"' {
		return nil, failed
	}
	end := at + 1
	for end < len(line) && literal(line[end]) {
		end++
	}
	if end == len(line) || line[end] != '"' {
		return nil, failed
	}
	return line[at+1 : end], end + 1
}

// alwaysFits is how many digits cannot overflow an int64.
const alwaysFits = 18

// shortInteger reads an integer of at most alwaysFits digits.
func shortInteger(line []byte, at int) (n int64, next int) {
	sign := int64(1)
	if at < len(line) && line[at] == '-' {
		sign, at = -1, at+1
	}
	digits := 0
	for _, c := range line[at:] {
		if c-'0' > 9 {
			break
		}
		n, digits = 10*n+int64(c-'0'), digits+1
	}
	if digits == 0 || digits > alwaysFits || digits > 1 && line[at] == '0' {
		return 0, failed
	}
	return sign * n, at + digits
}

func (d *decoder) shortIntegers(line []byte, at int) (all []int64, next int) {
	d.operands = d.operands[:0]
	for separator := byte('['); at < len(line) && line[at] == separator; separator = ',' {
		var n int64
		if n, at = shortInteger(line, at+1); at == failed {
			return nil, failed
		}
		d.operands = append(d.operands, n)
	}
	if len(d.operands) == 0 || at == len(line) || line[at] != ']' {
		return nil, failed
	}
	return d.operands, at + 1
}
