//go:build fenced

package record_test

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/record"
	"github.com/fenced-go/fenced/internal/trace"
	"github.com/fenced-go/fenced/mem"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// recorded returns the events of body, without the End.
func recorded(t *testing.T, body func()) []event.Event {
	t.Helper()
	var file bytes.Buffer
	during(t, &file, body)
	events := parse(t, &file)
	if last := events[len(events)-1]; last.Kind != event.End || last.Name != "" {
		t.Fatalf("the trace ends with %+v", last)
	}
	return events[:len(events)-1]
}

func during(t *testing.T, output io.Writer, body func()) {
	t.Helper()
	session, err := record.Start(output)
	check(t, err)
	defer func() { check(t, session.Stop("")) }()
	body()
}

func parse(t *testing.T, file io.Reader) (events []event.Event) {
	t.Helper()
	reader, err := trace.NewReader(file)
	check(t, err)
	for {
		var e event.Event
		if err = reader.Next(&e); errors.Is(err, io.EOF) {
			return events
		}
		check(t, err)
		e.Operands = slices.Clone(e.Operands)
		events = append(events, e)
	}
}

func only(events []event.Event, kinds ...event.Kind) []event.Event {
	return slices.DeleteFunc(slices.Clone(events), func(e event.Event) bool { return !slices.Contains(kinds, e.Kind) })
}

var noise = regexp.MustCompile(`\{"e":|,"(t|at)":\d+|["}\n]`)

// expect compares events with lines such as "write id:1 ord:rel val:5 w:1". It
// leaves out threads and sites, and what the runtime decides the time of.
func expect(t *testing.T, events []event.Event, want ...string) {
	t.Helper()
	var got []string
	for _, e := range events {
		if e.Kind != event.Site && e.Kind != event.Free && e.Kind != event.Exit {
			got = append(got, strings.ReplaceAll(noise.ReplaceAllString(string(trace.Append(nil, &e)), ""), ",", " "))
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n\t%s\nwant\n\t%s", strings.Join(got, "\n\t"), strings.Join(want, "\n\t"))
	}
}

// box is a user's structure.
type box struct {
	count mem.Int64 `fenced:"count"`
	label mem.Cell[int]
}

func (b *box) Add(delta int64) (sum int64) {
	defer mem.Begin(b, "box", "Add", mem.Var(&delta)).End(mem.Var(&sum))
	return b.count.Add(delta, mem.Relaxed)
}

func (b *box) Do(body func()) {
	defer mem.Begin(b, "box", "Do").End()
	body()
}

// panicOf returns what body panics with, or nil.
func panicOf(body func()) (value any) {
	defer func() { value = recover() }()
	body()
	return nil
}
