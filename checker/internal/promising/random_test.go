package promising

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/checker/internal/litmus/syntax"
	"github.com/fenced-go/fenced/spec/slr"
)

var scale = flag.Int("scale", 1, "multiplies the number of random programs")

// sketch is a random program. The oracles run it directly, so they share neither
// the parser nor the compiler with the machine.
type sketch [][]command

// command is an access, made only if its guard holds. A thread has one register,
// r, with the last value read.
type command struct {
	kind           slr.Kind
	location       int
	guard, operand formula
}

type formula struct {
	text  string
	value func(r int64) int64
}

const sketchValues = 3 // they are 0, 1 and 2

var (
	sketchLocations = []string{"x", "y"}

	operands = []formula{
		{"1", func(int64) int64 { return 1 }},
		{"2", func(int64) int64 { return 2 }},
		{"r", func(r int64) int64 { return r }},
		{"r + 1 - r", func(int64) int64 { return 1 }},
		{"(r + 1) % 3", func(r int64) int64 { return (r + 1) % 3 }},
	}
	guards = []formula{
		operands[0], operands[0], operands[0], operands[0], operands[2],
		{"r - 1", func(r int64) int64 { return r - 1 }},
	}
	mixedKinds = [2][]slr.Kind{{slr.Load, slr.Load, slr.LoadAcquire}, {slr.Store, slr.Store, slr.Store, slr.StoreRelease}}
)

// eachSketch draws programs of up to that many accesses, given the kinds of load
// and of store. Threads tend to load first, since only then do promises matter.
func eachSketch(count, accesses int, kinds [2][]slr.Kind, check func(sketch)) {
	for seed := range uint64(count * *scale) {
		random := rand.New(rand.NewPCG(seed, uint64(accesses)))
		size := accesses - random.IntN(2)
		// A cycle needs two accesses in each thread.
		p := make(sketch, min(2+random.IntN(2), size/2))
		for n := range size {
			t := n % len(p)
			stores := min(len(p[t]), 1)
			if random.IntN(4) == 0 {
				stores = 1 - stores
			}
			c := command{pick(random, kinds[stores]), random.IntN(2), pick(random, guards), pick(random, operands)}
			if seed%2 == 1 && random.IntN(8) > 0 {
				c.location = (t + stores) % 2 // so that values can go round a cycle
			}
			if len(p[t]) == 0 {
				c.guard = guards[0]
			}
			p[t] = append(p[t], c)
		}
		check(p)
	}
}

func pick[T any](random *rand.Rand, from []T) T { return from[random.IntN(len(from))] }

func (c command) loads() bool { return c.kind == slr.Load || c.kind == slr.LoadAcquire }

// skip returns the index of the first command from n on whose guard holds.
func skip(commands []command, n int, r int64) int {
	for n < len(commands) && commands[n].guard.value(r) == 0 {
		n++
	}
	return n
}

func (p sketch) bodies() []string {
	formats := map[slr.Kind]string{
		slr.Load: "r = [%[1]s]rlx", slr.LoadAcquire: "r = [%[1]s]acq",
		slr.Store: "[%s]rlx := %s", slr.StoreRelease: "[%s]rel := %s",
	}
	bodies := make([]string, len(p))
	for t, commands := range p {
		bodies[t] = "int r = 0;"
		for _, c := range commands {
			bodies[t] += fmt.Sprintf(" if (%s) %s;", c.guard.text, fmt.Sprintf(formats[c.kind], sketchLocations[c.location], c.operand.text))
		}
	}
	return bodies
}

func (p sketch) String() string { return strings.Join(p.bodies(), "\n") }

func (p sketch) test(t *testing.T) *syntax.Test { return parse(t, p.bodies()...) }

// explored returns the machine's executions as sorted text.
func (p sketch) explored(t *testing.T, promises bool) []string {
	t.Helper()
	s := newSearch(t.Context())
	s.promises = promises
	all, err := s.executions(p.test(t))
	if err != nil {
		t.Fatal(err)
	}
	var texts []string
	for _, x := range all {
		texts = append(texts, fmt.Sprint(x.Threads))
	}
	slices.Sort(texts)
	return texts
}

func (p sketch) expectSame(t *testing.T, got, want []string) {
	t.Helper()
	if len(want) == 0 || !slices.Equal(got, want) {
		t.Fatalf("%v\ngot:\n%s\nwant:\n%s", p, strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestOutcomesAreTheEndsOfTheExecutions(t *testing.T) {
	eachSketch(100, 7, mixedKinds, func(p sketch) {
		test := p.test(t)
		var want []string
		for _, x := range executions(t, test) {
			want = append(want, describe(finalOf(x)))
		}
		slices.Sort(want)
		p.expectSame(t, slices.Sorted(slices.Values(outcomes(t, test))), slices.Compact(want))
	})
}

func finalOf(x slr.Execution) Final {
	final, latest := Final{Memory: x.Initial}, map[string]int{}
	for _, accesses := range x.Threads {
		registers := map[string]int64{"r": 0}
		for _, a := range accesses {
			if (command{kind: a.Kind}).loads() {
				registers["r"] = a.Value
			} else if a.Timestamp > latest[a.Location] {
				latest[a.Location], final.Memory[a.Location] = a.Timestamp, a.Value
			}
		}
		final.Registers = append(final.Registers, registers)
	}
	return final
}
