package trace_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/trace"
)

func TestEachVisitsInOrderUpToTheFirstError(t *testing.T) {
	const events = 10_000
	text := trace.AppendHeader(nil, "")
	for n := range events {
		text = fmt.Appendf(text, `{"e":"return","t":%d,"vals":[%[1]d,-%[1]d]}`+"\n", n+1)
	}
	errEnough := errors.New("enough")
	for _, c := range []struct {
		tail   string
		stopAt int64
		want   string
	}{{"", -1, "<nil>"}, {"{}\n", -1, "line 10002"}, {"{}\n", 5000, "enough"}} {
		reader, err := trace.NewReader(strings.NewReader(string(text) + c.tail))
		if err != nil {
			t.Fatal(err)
		}
		var seen int64
		err = reader.Each(func(e *event.Event) error {
			if seen++; e.Thread != seen || len(e.Operands) != 2 || e.Operands[0] != seen || e.Operands[1] != -seen {
				t.Fatalf("event %d is %+v", seen, e)
			}
			if seen == c.stopAt {
				return errEnough
			}
			return nil
		})
		if !strings.Contains(fmt.Sprint(err), c.want) || seen != events && seen != c.stopAt {
			t.Errorf("got %v after %d events, want %s", err, seen, c.want)
		}
	}
}
