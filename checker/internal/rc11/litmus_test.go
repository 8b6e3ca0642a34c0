package rc11

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/internal/event"
)

// parse reads events that semicolons separate. Each is a thread and one of
//
//	R x ORDER FROM    W x ORDER [AFTER]    U x ORDER FROM    C x ORDER [AFTER]
//	F ORDER           release EDGE         acquire EDGE      reset x
//
// where x is a letter, with a digit after it for an element of an array.
func parse(t *testing.T, text string) []event.Event {
	t.Helper()
	kinds := map[string]event.Kind{
		"R": event.Read, "W": event.Write, "U": event.Update, "C": event.Clear, "F": event.Fence,
		"release": event.EdgeRelease, "acquire": event.EdgeAcquire, "reset": event.Reset,
	}
	orders := map[string]event.Order{}
	for order := range event.Orders {
		orders[order.String()] = order
	}
	number := func(word string) int64 {
		n, err := strconv.ParseInt(word, 10, 64)
		if err != nil {
			t.Fatal(err)
		}
		return n
	}
	var events []event.Event
	for line := range strings.SplitSeq(text, ";") {
		words := strings.Fields(line)
		e := event.Event{Thread: number(words[0]), Kind: kinds[words[1]]}
		if words = words[2:]; e.Kind != event.Fence {
			e.ID, e.Index = int64(words[0][0]), number("0"+words[0][1:])
			words = words[1:]
		}
		if len(words) > 0 {
			order, known := orders[words[0]]
			if e.Order = order; !known {
				t.Fatalf("%q has no order", line)
			}
		}
		if e.Kind.Reads() {
			e.From = number(words[1])
		} else if len(words) > 1 {
			e.Inserted, e.After = true, number(words[1])
		}
		events = appendNumbered(events, e)
	}
	return events
}

func appendNumbered(events []event.Event, e event.Event) []event.Event {
	if e.Kind.Writes() {
		e.Write = lastWrite(events, e) + 1
	}
	return append(events, e)
}

// lastWrite returns how many writes the location of e has had.
func lastWrite(events []event.Event, e event.Event) int64 {
	for _, earlier := range slices.Backward(events) {
		if earlier.ID == e.ID && earlier.Index == e.Index && (earlier.Kind.Writes() || earlier.Kind == event.Reset) {
			return earlier.Write
		}
	}
	return 0
}

const (
	allowed   = ""
	coherence = "coherence"
	atomicity = "atomicity"
	sc        = "sc"
)

// Each execution is the weak outcome of its test.
var litmusTests = []struct{ name, want, events string }{
	{"MP", coherence, "1 W x rlx; 1 W y rel; 2 R y acq 1; 2 R x rlx 0"},
	{"MP, plain data", coherence, "1 W x na; 1 W y rel; 2 R y acq 1; 2 R x na 0"},
	{"MP, cleared data", coherence, "1 C x na; 1 W y rel; 2 R y acq 1; 2 R x na 0"},
	{"MP, sc", coherence, "1 W x rlx; 1 W y sc; 2 R y sc 1; 2 R x rlx 0"},
	{"MP, no release", allowed, "1 W x rlx; 1 W y rlx; 2 R y acq 1; 2 R x rlx 0"},
	{"MP, no acquire", allowed, "1 W x rlx; 1 W y rel; 2 R y rlx 1; 2 R x rlx 0"},
	{"MP, flag not seen", allowed, "1 W x rlx; 1 W y rel; 2 R y acq 0; 2 R x rlx 0"},

	{"MP, fences", coherence, "1 W x na; 1 F rel; 1 W y rlx; 2 R y rlx 1; 2 F acq; 2 R x na 0"},
	{"MP, release fence", coherence, "1 W x na; 1 F rel; 1 W y rlx; 2 R y acq 1; 2 R x na 0"},
	{"MP, acquire fence", coherence, "1 W x na; 1 W y rel; 2 R y rlx 1; 2 F acq; 2 R x na 0"},
	{"MP, release fence too early", allowed, "1 F rel; 1 W x na; 1 W y rlx; 2 R y acq 1; 2 R x na 0"},
	{"MP, release fence too late", allowed, "1 W x na; 1 W y rlx; 1 F rel; 2 R y acq 1; 2 R x na 0"},
	{"MP, acquire fence too early", allowed, "1 W x na; 1 W y rel; 2 F acq; 2 R y rlx 1; 2 R x na 0"},
	{"MP, fences swapped", allowed, "1 W x na; 1 F acq; 1 W y rlx; 2 R y rlx 1; 2 F rel; 2 R x na 0"},
	{"MP, fences and a plain write", allowed, "1 W x na; 1 F rel; 1 W y na; 2 R y rlx 1; 2 F acq; 2 R x na 0"},
	{"MP, fences and a plain read", allowed, "1 W x na; 1 F rel; 1 W y rlx; 2 R y na 1; 2 F acq; 2 R x na 0"},
	{"MP, relayed by a fence", coherence, "1 W x na; 1 W y rel; 2 R y rlx 1; 2 F acq_rel; 2 W z rlx; 3 R z acq 1; 3 R x na 0"},

	{"MP, edge", coherence, "1 W x na; 1 release e; 2 acquire e; 2 R x na 0"},
	{"MP, edge released twice", coherence, "1 W x na; 1 release e; 3 release e; 2 acquire e; 2 R x na 0"},
	{"MP, edge acquired first", allowed, "1 W x na; 2 acquire e; 1 release e; 2 R x na 0"},
	{"MP, another edge", allowed, "1 W x na; 1 release e; 2 acquire f; 2 R x na 0"},

	{"release sequence of updates", coherence, "1 W x na; 1 W y rel; 2 U y rlx 1; 3 U y rlx 2; 4 R y acq 3; 4 R x na 0"},
	{"release sequence after a fence", coherence, "1 W x na; 1 F rel; 1 W y rlx; 2 U y rlx 1; 3 R y acq 2; 3 R x na 0"},
	{"release sequence ends at the thread's own store", allowed, "1 W x na; 1 W y rel; 1 W y rlx; 2 R y acq 2; 2 R x na 0"},
	{"release sequence ends at another's store", allowed, "1 W x na; 1 W y rel; 2 W y rlx; 3 R y acq 2; 3 R x na 0"},
	{"a relaxed update does not acquire", allowed, "1 W x na; 1 W y rel; 2 U y rlx 1; 2 R x na 0"},

	{"CoRR", coherence, "1 W x rlx; 2 R x rlx 1; 2 R x rlx 0"},
	{"CoRR, one stale value twice", allowed, "1 W x rlx; 2 R x rlx 0; 2 R x rlx 0"},
	{"CoRR, in mo but not in trace order", allowed, "1 W x rlx; 2 W x rlx 0; 3 R x rlx 2; 3 R x rlx 1"},
	{"CoRR, in trace order but not in mo", coherence, "1 W x rlx; 2 W x rlx 0; 3 R x rlx 1; 3 R x rlx 2"},
	{"CoWW", coherence, "1 W x rlx; 1 W x rlx 0"},
	{"CoWR", coherence, "1 W x rlx; 2 W x rlx; 2 R x rlx 1"},
	{"CoRW", coherence, "1 W x rlx; 2 R x rlx 1; 2 W x rlx 0"},
	{"elements are separate locations", allowed, "1 W x1 rlx; 1 R x2 rlx 0"},
	{"a reset starts afresh", allowed, "1 U x rlx 0; 0 reset x; 1 R x rlx 0; 1 U x rlx 0; 1 R x rlx 1"},
	{"a reset spares other elements", coherence, "1 W x1 rlx; 0 reset x2; 1 R x1 rlx 0"},

	{"two updates of one write", atomicity, "1 U x rlx 0; 2 U x rlx 0"},
	{"a store splits an update", atomicity, "1 W x rlx; 2 U x rlx 1; 3 W x rlx 1"},
	{"a store before an update's source", allowed, "1 W x rlx; 2 U x rlx 1; 3 W x rlx 0"},
	{"an update before a store", allowed, "1 W x rlx; 2 U x rlx 0; 2 R x rlx 1"},
	{"an update before its own thread's store", coherence, "1 W x rlx; 1 U x rlx 0"},

	{"SB", allowed, "1 W x rel; 1 R y acq 0; 2 W y rel; 2 R x acq 0"},
	{"SB, sc", sc, "1 W x sc; 1 R y sc 0; 2 W y sc; 2 R x sc 0"},
	{"SB, sc but for one read", allowed, "1 W x sc; 1 R y sc 0; 2 W y sc; 2 R x acq 0"},
	{"SB, sc fences", sc, "1 W x rlx; 1 F sc; 1 R y rlx 0; 2 W y rlx; 2 F sc; 2 R x rlx 0"},
	{"SB, one sc fence and sc accesses", sc, "1 W x rlx; 1 F sc; 1 R y rlx 0; 2 W y sc; 2 R x sc 0"},
	{"SB, acq_rel fences", allowed, "1 W x rlx; 1 F acq_rel; 1 R y rlx 0; 2 W y rlx; 2 F acq_rel; 2 R x rlx 0"},
	{"SB, own writes read", allowed, "1 W x rlx; 1 R x sc 1; 1 R y sc 0; 2 W y rlx; 2 R y sc 1; 2 R x sc 0"},
	{"2+2W", allowed, "1 W x rel; 1 W y rel; 2 W y rel; 2 W x rel 0"},
	{"2+2W, sc", sc, "1 W x sc; 1 W y sc; 2 W y sc; 2 W x sc 0"},
	{"2+2W, sc fences", sc, "1 W x rlx; 1 F sc; 1 W y rlx; 2 W y rlx; 2 F sc; 2 W x rlx 0"},

	{"IRIW, acquire", allowed, "1 W x rel; 2 W y rel; 3 R x acq 1; 3 R y acq 0; 4 R y acq 1; 4 R x acq 0"},
	{"IRIW, sc", sc, "1 W x sc; 2 W y sc; 3 R x sc 1; 3 R y sc 0; 4 R y sc 1; 4 R x sc 0"},
	{"IRIW, acquire then sc", allowed, "1 W x sc; 2 W y sc; 3 R x acq 1; 3 R y sc 0; 4 R y acq 1; 4 R x sc 0"},
	{"IRIW, sc fences", sc, "1 W x rlx; 2 W y rlx; 3 R x rlx 1; 3 F sc; 3 R y rlx 0; 4 R y rlx 1; 4 F sc; 4 R x rlx 0"},
	{"RWC", allowed, "1 W x rel; 2 R x acq 1; 2 R y acq 0; 3 W y rel; 3 R x acq 0"},
	{"RWC, sc", sc, "1 W x sc; 2 R x sc 1; 2 R y sc 0; 3 W y sc; 3 R x sc 0"},
	{"RWC, sc fences", sc, "1 W x rlx; 2 R x rlx 1; 2 F sc; 2 R y rlx 0; 3 W y rlx; 3 F sc; 3 R x rlx 0"},
	{"W+RWC", sc, "1 W x rlx; 1 W z rel; 2 R z acq 1; 2 F sc; 2 R y rlx 0; 3 W y rlx; 3 F sc; 3 R x rlx 0"},
	{"WRC", coherence, "1 W x rlx; 2 R x rlx 1; 2 W y rel; 3 R y acq 1; 3 R x rlx 0"},
	{"WRC, relaxed", allowed, "1 W x rlx; 2 R x rlx 1; 2 W y rlx; 3 R y acq 1; 3 R x rlx 0"},
	{"Z6.U", allowed, "1 W x sc; 1 W y rel; 2 U y sc 1; 2 R y rlx 2; 3 W y sc; 3 R x sc 0"},
	{"Z6.U, all sc", sc, "1 W x sc; 1 W y sc; 2 U y sc 1; 2 R y rlx 2; 3 W y sc; 3 R x sc 0"},

	{"scb through another location", sc, "1 W x sc; 1 W z rel; 2 R z acq 1; 2 R y sc 0; 3 W y sc; 3 R x sc 0"},
	{"scb through an edge", sc, "1 W x sc; 1 release e; 2 acquire e; 2 R y sc 0; 3 W y sc; 3 R x sc 0"},
	{"no scb from the same location", allowed, "1 W x sc; 1 W x rel; 2 R x acq 2; 2 R y sc 0; 3 W y sc; 3 R x sc 0"},
	{"no scb into the same location", allowed, "1 W x sc; 1 W y rel; 2 R y acq 1; 2 R y sc 1; 3 W y sc; 3 R x sc 0"},
}

func axiom(f *Fault) string {
	if f == nil {
		return allowed
	}
	return f.Axiom
}

func TestLitmus(t *testing.T) {
	for _, test := range litmusTests {
		t.Run(test.name, func(t *testing.T) {
			events := parse(t, test.events)
			if got := axiom(Check(events)); got != test.want {
				t.Errorf("Check finds %q broken, want %q", got, test.want)
			}
			if got := byDefinition(events); got != test.want {
				t.Errorf("the definition finds %q broken, want %q", got, test.want)
			}
		})
	}
}

func TestFaultNamesItsEvents(t *testing.T) {
	for _, test := range []struct {
		events, says string
		want         []int
	}{
		{"1 W x rlx; 1 W x rlx; 1 W y rlx; 1 R x rlx 1", "a read sees a value older than that of a write", []int{3, 1, 0}},
		{"1 W x rlx; 2 R x rlx 1; 2 R x rlx 0", "a read sees a value older than the one seen by a read", []int{2, 1, 0}},
		{"1 W x rlx; 1 W x rlx 0", "a write stores a value that counts as older than that of a write", []int{1, 0}},
		{"1 W x rlx; 2 U x rlx 1; 3 U x rlx 1", "two updates", []int{2, 1, 0}},
		{"1 U x rlx 0; 2 W x rlx 0", "a write comes between", []int{1, 0}},
		{"1 W x sc; 1 W z sc; 1 R y sc 0; 2 W y sc; 2 R x sc 0; 2 W z sc", "no single order", []int{4, 3, 2, 0}},
		{"1 W x rlx; 1 F sc; 1 R y rlx 0; 2 W y rlx; 2 F sc; 2 R x rlx 0", "no single order", []int{5, 4, 3, 2, 1, 0}},
		// The later coherence fault must not hide the first.
		{"1 W x sc; 1 R y sc 0; 2 W y sc; 2 R x sc 0; 1 R x rlx 0", "no single order", []int{3, 2, 1, 0}},
	} {
		got := Check(parse(t, test.events))
		if got == nil || !strings.HasPrefix(got.Explanation, test.says) || !slices.Equal(got.Events, test.want) {
			t.Errorf("%s:\ngot  %+v\nwant %q... at %v", test.events, got, test.says, test.want)
		}
	}
}
