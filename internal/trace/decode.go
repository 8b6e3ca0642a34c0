package trace

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"unicode/utf8"

	"github.com/fenced-go/fenced/internal/event"
)

// errCutShort is the error of a line that is a proper prefix of a good one.
var errCutShort = errors.New("the line ends in the middle of its JSON object")

// maxInterned bounds the table of names, which a trace could fill with junk.
const maxInterned = 4096

// decoder parses event lines. It reads integers and unescaped strings itself,
// because encoding/json alone would use up the whole time budget of a replay,
// and leaves everything else to that package.
type decoder struct {
	line     []byte
	at       int
	names    map[string]string
	operands []int64
}

// decode fills e from line. e.Operands is valid until the next call.
func (d *decoder) decode(line []byte, e *event.Event) error {
	if d.decodeCanonical(line, e) {
		return nil
	}
	return d.decodeAny(line, e)
}

func (d *decoder) decodeAny(line []byte, e *event.Event) error {
	d.line, d.at = line, 0
	*e = event.Event{}
	if err := d.expect('{'); err != nil {
		return err
	}
	var seen key
	for more := d.peek() != '}'; more; more = d.accept(',') {
		name, err := d.text()
		if err != nil {
			return err
		}
		if err := d.expect(':'); err != nil {
			return err
		}
		k := keys.find(name)
		if seen&k != 0 {
			return fmt.Errorf("the key %q appears twice", name)
		}
		seen |= k
		if err := d.value(e, k); err != nil {
			return fmt.Errorf("%s: %w", Quote(string(name)), err)
		}
	}
	if err := d.expect('}'); err != nil {
		return err
	}
	if d.peek(); d.at < len(line) {
		return d.unexpected("the end of the line")
	}
	return complete(e, seen)
}

// complete checks that e has the keys that its kind calls for.
func complete(e *event.Event, seen key) error {
	if seen&keyKind == 0 {
		return errors.New(`the key "e", which gives the kind of event, is missing`)
	}
	shape := shapes[e.Kind]
	if missing := shape.required &^ seen; missing != 0 {
		return fmt.Errorf("an event %q needs the key %q", e.Kind, missing.name())
	}
	if extra := seen &^ (keyKind | shape.required | shape.optional); extra != 0 {
		return fmt.Errorf("an event %q cannot have the key %q", e.Kind, extra.name())
	}
	e.Empty = shape.optional&^seen&keyValue != 0
	e.Inserted = seen&keyAfter != 0
	return nil
}

func (d *decoder) value(e *event.Event, k key) (err error) {
	if field := number(e, k); field != nil {
		*field, err = d.integer()
		return err
	}
	switch k {
	case 0: // not ours: tools may annotate a trace
		_, err = d.anyValue()
		return err
	case keyOperands:
		e.Operands, err = d.integers()
		return err
	}
	text, err := d.text()
	if err != nil {
		return err
	}
	switch k {
	case keyKind:
		if e.Kind = kinds.find(text); e.Kind == event.Kinds {
			return fmt.Errorf("unknown kind of event %s", Quote(string(text)))
		}
	case keyOrder:
		if e.Order = orders.find(text); e.Order == event.Orders {
			return fmt.Errorf("unknown memory order %s", Quote(string(text)))
		}
	default:
		e.Name = d.intern(text)
	}
	return nil
}

// peek skips white space and returns the next byte, or 0 at the end.
func (d *decoder) peek() byte {
	for ; d.at < len(d.line); d.at++ {
		if c := d.line[d.at]; c > ' ' || !isSpace(c) {
			return c
		}
	}
	return 0
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\n' }

func (d *decoder) accept(c byte) bool {
	if d.peek() != c {
		return false
	}
	d.at++
	return true
}

func (d *decoder) expect(c byte) error {
	if d.accept(c) {
		return nil
	}
	return d.unexpected(strconv.QuoteRune(rune(c)))
}

func (d *decoder) unexpected(wanted string) error {
	if d.at >= len(d.line) {
		return errCutShort
	}
	return fmt.Errorf("expected %s at column %d, found %s", wanted, d.at+1, Quote(string(d.line[d.at:])))
}

func (d *decoder) text() ([]byte, error) {
	if d.peek() != '"' {
		return nil, d.unexpected("a string")
	}
	if text, next := literalString(d.line, d.at); next != failed {
		d.at = next
		return text, nil
	}
	raw, err := d.anyValue()
	if err != nil {
		return nil, err
	}
	if !utf8.Valid(raw) {
		return nil, errors.New("the text is not UTF-8; save the file as UTF-8")
	}
	var text string
	err = json.Unmarshal(raw, &text)
	return []byte(text), err
}

func (d *decoder) integer() (int64, error) {
	negative := d.peek() == '-'
	line, start := d.line, d.at
	if negative {
		start++
	}
	var n int64
	end := start
	for ; end < len(line) && line[end]-'0' <= 9; end++ {
		n = 10*n + int64(line[end]-'0')
	}
	switch {
	case end == len(line):
		return 0, errCutShort
	case end == start, line[start] == '0' && end > start+1, line[end] == '.', line[end]|0x20 == 'e':
		return 0, d.unexpected("an integer")
	case end-start > alwaysFits:
		var err error
		if n, err = strconv.ParseInt(string(line[d.at:end]), 10, 64); err != nil {
			return 0, d.unexpected("an integer that fits in 64 signed bits")
		}
	case negative:
		n = -n
	}
	d.at = end
	return n, nil
}

func (d *decoder) integers() ([]int64, error) {
	if err := d.expect('['); err != nil {
		return nil, err
	}
	d.operands = d.operands[:0]
	for more := d.peek() != ']'; more; more = d.accept(',') {
		n, err := d.integer()
		if err != nil {
			return nil, err
		}
		d.operands = append(d.operands, n)
	}
	return d.operands, d.expect(']')
}

func (d *decoder) anyValue() (json.RawMessage, error) {
	var raw json.RawMessage
	general := json.NewDecoder(bytes.NewReader(d.line[d.at:]))
	err := general.Decode(&raw)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, errCutShort
	}
	d.at += int(general.InputOffset())
	return raw, err
}

func (d *decoder) intern(text []byte) string {
	name, known := d.names[string(text)]
	if !known {
		name = string(text)
		if d.names == nil {
			d.names = map[string]string{}
		}
		if len(d.names) < maxInterned && len(name) < 256 {
			d.names[name] = name
		}
	}
	return name
}

// Quote renders text from a trace for a message: escaped, and short.
func Quote(text string) string {
	const most = 40
	if len(text) > most {
		return strconv.Quote(text[:most]) + "..."
	}
	return strconv.Quote(text)
}
