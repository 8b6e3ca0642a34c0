package trace

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"

	"github.com/fenced-go/fenced/internal/event"
)

const header = `{"format":"fenced-trace","version":1}` + "\n"

// readAll returns the events up to the end or the first error.
func readAll(input io.Reader) (events []event.Event, err error) {
	reader, err := NewReader(input)
	for err == nil {
		var e event.Event
		if err = reader.Next(&e); err == nil {
			events = append(events, kept(e))
		}
	}
	if err == io.EOF { //nolint:errorlint // a fault that wraps io.EOF must not pass
		err = nil
	}
	return events, err
}

// kept returns e in a form that outlives the reader and compares by content.
func kept(e event.Event) event.Event {
	e.Line, e.Operands = 0, append([]int64(nil), e.Operands...)
	return e
}

func decodeLine(line []byte) (event.Event, error) {
	var e event.Event
	err := new(decoder).decode(line, &e)
	return kept(e), err
}

// decodeWithJSON reads a good line with none of this package's tables.
func decodeWithJSON(line []byte) (e event.Event, err error) {
	var object map[string]json.RawMessage
	if err := json.Unmarshal(line, &object); err != nil {
		return e, err
	}
	var kind, order string
	err = errors.Join(
		field(object, "e", &kind), field(object, "ord", &order), field(object, "name", &e.Name),
		field(object, "t", &e.Thread), field(object, "id", &e.ID), field(object, "i", &e.Index),
		field(object, "old", &e.Old), field(object, "val", &e.Value), field(object, "rf", &e.From),
		field(object, "w", &e.Write), field(object, "after", &e.After), field(object, "of", &e.Owner),
		field(object, "len", &e.Len), field(object, "vals", &e.Operands),
		field(object, "line", &e.SourceLine), field(object, "at", &e.Site))
	for k := range event.Kinds {
		if k.String() == kind {
			e.Kind = k
		}
	}
	for o := range event.Orders {
		if o.String() == order {
			e.Order = o
		}
	}
	e.Empty = (kind == "cell" || kind == "reset") && object["val"] == nil
	e.Inserted = object["after"] != nil
	return kept(e), err
}

func field[T any](object map[string]json.RawMessage, name string, into *T) error {
	if object[name] == nil {
		return nil
	}
	return json.Unmarshal(object[name], into)
}

// genEvent makes events of any kind but End, with only the fields of their kind.
func genEvent() gopter.Gen {
	integer := gen.OneGenOf(gen.Int64Range(0, 2), gen.Int64Range(-1000, 1000), gen.Int64(),
		gen.OneConstOf(int64(math.MinInt64), int64(math.MaxInt64), int64(1e18-1), int64(-1e18)))
	return gen.Struct(reflect.TypeFor[event.Event](), map[string]gopter.Gen{
		"Kind":  gen.UInt8Range(uint8(event.Site), uint8(event.End-1)).Map(func(n uint8) event.Kind { return event.Kind(n) }),
		"Order": gen.UInt8Range(0, uint8(event.Orders-1)).Map(func(n uint8) event.Order { return event.Order(n) }),
		"Empty": gen.Bool(), "Inserted": gen.Bool(),
		"Thread": integer, "Site": integer, "ID": integer, "Index": integer, "Value": integer, "Old": integer,
		"From": integer, "Write": integer, "After": integer, "Owner": integer, "Len": integer, "SourceLine": integer,
		"Name":     gen.OneGenOf(gen.AlphaString(), gen.AnyString(), gen.OneConstOf(`C:\a "b".go`, "\n\x00\x7f<\u2028>")),
		"Operands": gen.SliceOf(gen.Int64()),
	}).Map(withoutForeignFields)
}

func withoutForeignFields(e event.Event) event.Event {
	shape := shapes[e.Kind]
	has := shape.required | shape.optional
	if e.Empty = e.Empty && shape.optional&keyValue != 0; e.Empty {
		has &^= keyValue
	}
	if e.Inserted = e.Inserted && has&keyAfter != 0; !e.Inserted {
		has &^= keyAfter
	}
	for k := keyKind; k <= keySite; k <<= 1 {
		switch {
		case has&k != 0, k == keyKind:
		case k == keyOrder:
			e.Order = 0
		case k == keyName:
			e.Name = ""
		case k == keyOperands:
			e.Operands = nil
		default:
			*number(&e, k) = 0
		}
	}
	return kept(e)
}

func TestProperties(t *testing.T) {
	parameters := gopter.DefaultTestParametersWithSeed(1)
	parameters.MinSuccessfulTests, parameters.MaxSize = 300, 8
	properties := gopter.NewProperties(parameters)

	properties.Property("a trace reads back as written", prop.ForAll(func(events []event.Event) bool {
		file := AppendHeader(nil, "test")
		for i := range events {
			file = Append(file, &events[i])
		}
		got, err := readAll(bytes.NewReader(file))
		return err == nil && equal(got, events)
	}, gen.SliceOf(genEvent())))

	properties.Property("encoding/json reads a line the same", prop.ForAll(func(e event.Event) bool {
		got, err := decodeWithJSON(Append(nil, &e))
		return err == nil && reflect.DeepEqual(got, e)
	}, genEvent()))

	properties.Property("any spelling of a line reads the same", prop.ForAll(func(e event.Event, seed uint64) (bool, error) {
		line := respell(Append(nil, &e), rand.New(rand.NewPCG(seed, 0)))
		got, err := decodeLine(line)
		want, jsonErr := decodeWithJSON(line)
		if err := errors.Join(err, jsonErr); err != nil {
			return false, fmt.Errorf("%s: %w", line, err)
		}
		for end := range bytes.LastIndexByte(line, '}') {
			if _, err := decodeLine(line[:end]); !errors.Is(err, errCutShort) {
				return false, fmt.Errorf("%s does not read as cut short: %w", line[:end], err)
			}
		}
		return reflect.DeepEqual(got, e) && reflect.DeepEqual(want, e), nil
	}, genEvent(), gen.UInt64()))

	properties.TestingRun(t)
}

func equal(a, b []event.Event) bool {
	return slices.EqualFunc(a, b, func(x, y event.Event) bool { return reflect.DeepEqual(x, y) })
}

// respell shuffles the keys of line, and adds space, escapes and unknown keys.
func respell(line []byte, random *rand.Rand) []byte {
	space := func() string { return []string{"", "", " ", "\t \r"}[random.IntN(4)] }
	quote := func(text string) string {
		if random.IntN(4) > 0 {
			quoted, _ := json.Marshal(text)
			return string(quoted)
		}
		escaped := []byte{'"'}
		for _, unit := range utf16.Encode([]rune(text)) {
			escaped = fmt.Appendf(escaped, `\u%04X`, unit)
		}
		return string(escaped) + `"`
	}
	var object map[string]json.RawMessage
	if err := json.Unmarshal(line, &object); err != nil {
		return line
	}
	unknown := []string{`null`, `true`, `-1.5e+3`, `12`, `"}\","`, `[]`, `{"e":"end","t":[1,{"}":[]}]}`}
	for _, name := range []string{"", "E", "note", "vale", "é"}[random.IntN(6):] {
		object[name] = json.RawMessage(unknown[random.IntN(len(unknown))])
	}
	names := slices.Sorted(maps.Keys(object)) // the seed alone must decide the order
	var members []string
	for _, i := range random.Perm(len(names)) {
		value := string(object[names[i]])
		if text := ""; value[0] == '"' && json.Unmarshal([]byte(value), &text) == nil {
			value = quote(text)
		} else if names[i] == "vals" {
			value = strings.NewReplacer("[", "["+space(), ",", space()+","+space(), "]", space()+"]").Replace(value)
		}
		members = append(members, space()+quote(names[i])+space()+":"+space()+value+space())
	}
	return []byte(space() + "{" + strings.Join(members, ",") + "}" + space())
}

func FuzzReader(f *testing.F) {
	for line := range bytes.Lines(version1(f)) {
		f.Add(line)
	}
	for _, test := range malformedLines {
		f.Add([]byte(test.line))
	}
	f.Fuzz(func(t *testing.T, line []byte) {
		for _, file := range []string{string(line), header + string(line)} {
			_, err := readAll(strings.NewReader(file))
			if fault, ok := errors.AsType[*Error](err); err != nil && (!ok || fault.Line < 1) {
				t.Fatalf("the error %v has no line", err)
			}
		}
		got, err := decodeLine(line)
		if err != nil {
			return
		}
		var slowly event.Event
		if err := new(decoder).decodeAny(line, &slowly); err != nil || !reflect.DeepEqual(got, kept(slowly)) {
			t.Fatalf("read %+v, but the general path gives %+v, %v", got, slowly, err)
		}
		if want, err := decodeWithJSON(line); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("read %+v, but encoding/json gives %+v, %v", got, want, err)
		}
		if again, err := decodeLine(Append(nil, &got)); err != nil || !reflect.DeepEqual(got, again) {
			t.Fatalf("wrote %+v, and read back %+v, %v", got, again, err)
		}
	})
}
