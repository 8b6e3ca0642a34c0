package trace

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/internal/event"
)

func reference(t *testing.T) string {
	t.Helper()
	page, err := os.ReadFile("../../docs/trace-format.md")
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func (k key) listed() string {
	var names []string
	for ; k != 0; k &= k - 1 {
		names = append(names, "`"+k.name()+"`")
	}
	return strings.Join(names, " ")
}

func TestReferenceListsTheKeysOfEachKind(t *testing.T) {
	page := reference(t)
	for kind := event.Site; kind < event.Kinds; kind++ {
		keys := shapes[kind].required.listed()
		if optional := shapes[kind].optional; optional != 0 {
			keys = strings.TrimSpace(keys + " [" + optional.listed() + "]")
		}
		if row := "| `" + kind.String() + "` | " + keys + " |"; !strings.Contains(page, row) {
			t.Errorf("the page lacks the row %s", row)
		}
	}
}

func TestExamplesInTheReferenceAreWhole(t *testing.T) {
	examples := regexp.MustCompile("(?s)```json(.*?)```").FindAllStringSubmatch(reference(t), -1)
	if len(examples) == 0 {
		t.Fatal("the page has no example")
	}
	for _, example := range examples {
		events, err := readAll(strings.NewReader(example[1]))
		if err != nil || len(events) == 0 || events[len(events)-1].Kind != event.End {
			t.Errorf("got %d events, %v, from%s", len(events), err, example[1])
		}
	}
}
