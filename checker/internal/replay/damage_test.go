package replay

import (
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/trace"
	"github.com/fenced-go/fenced/spec"
	"github.com/fenced-go/fenced/spec/builtin"
)

func sampleRun(t *testing.T) (run []event.Event) {
	t.Helper()
	text, err := os.ReadFile("../../testdata/version1.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	reader, err := trace.NewReader(strings.NewReader(string(text)))
	if err != nil {
		t.Fatal(err)
	}
	err = reader.Each(func(e *event.Event) error {
		run = append(run, *e)
		run[len(run)-1].Operands = slices.Clone(e.Operands)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return run
}

func everySpec() Config {
	config := Config{Specs: map[string]*spec.Spec{}}
	for _, s := range builtin.All() {
		config.Specs[s.Name()] = s
	}
	return config
}

// replayAll returns the error that stops the run, if any.
func replayAll(config Config, run []event.Event) error {
	r := New(config)
	for i := range run {
		if err := r.Step(&run[i]); err != nil {
			return err
		}
	}
	r.Finish()
	return nil
}

func damage(random *rand.Rand, run []event.Event) []event.Event {
	i := random.IntN(len(run))
	e, other := &run[i], run[random.IntN(len(run))]
	number := []int64{-1, 0, 1, 2, 3, 1 << 40, math.MaxInt64, math.MinInt64}[random.IntN(8)]
	switch random.IntN(10) {
	case 0:
		return slices.Delete(run, i, i+1)
	case 1:
		return slices.Insert(run, i, other)
	case 2:
		e.Thread = other.Thread
	case 3:
		e.ID = other.ID
	case 4:
		e.Name = other.Name
	case 5:
		e.Order = other.Order
	case 6:
		e.Operands = []int64{number, number}[:random.IntN(3)]
	case 7:
		e.Len = number
	case 8:
		e.From, e.After, e.Inserted = e.From/2, e.Write/2, e.Kind == event.Write
	default:
		e.Value, e.Empty = number, false
	}
	return run
}

func TestADamagedRunNeitherPanicsNorHangs(t *testing.T) {
	random, sample := rand.New(rand.NewPCG(1, 2)), sampleRun(t)
	configs := []Config{everySpec(), {Specs: everySpec().Specs, Only: map[string]bool{}}}
	for n := range 3000 {
		run := slices.Clone(sample)
		for range 1 + n%3 {
			run = damage(random, run)
		}
		// Any other error is as good as a verdict.
		if err := replayAll(configs[n%2], run); errors.As(err, new(runtime.Error)) {
			t.Fatal(err)
		}
	}
}

func TestAHugeArrayUnderAProtocolIsRefused(t *testing.T) {
	run := sampleRun(t)
	run[slices.IndexFunc(run, func(e event.Event) bool { return e.Name == "tail" })].Len = 1 << 40
	if err := replayAll(everySpec(), run); err == nil || !strings.Contains(err.Error(), "field tail has 1099511627776 elements") {
		t.Fatalf("got %v", err)
	}
	if err := replayAll(Config{Specs: everySpec().Specs, Only: map[string]bool{}}, run); err != nil {
		t.Fatalf("a spec that was left out complains: %v", err)
	}
}

func TestASpecThatCrashesGivesAnError(t *testing.T) {
	var none *int
	crashes := spec.Define(spec.Definition[int]{
		Name:     "spsc",
		Allocate: func(*spec.Allocation) int { return *none },
		Triples:  map[string]spec.Triple[int]{"NewSPSC": {}},
	})
	err := replayAll(Config{Specs: map[string]*spec.Spec{"spsc": crashes}}, sampleRun(t))
	if err == nil || !strings.Contains(err.Error(), `spec "spsc" cannot follow object`) {
		t.Fatalf("got %v", err)
	}
}
