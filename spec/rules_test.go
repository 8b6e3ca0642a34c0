//go:build fenced

package spec_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/spec"
)

// toy is a structure whose operations each test makes up.
type toy struct {
	flag  mem.Int64        `fenced:"flag"`
	data  mem.Cell[int]    `fenced:"data"`
	array [3]mem.Cell[int] `fenced:"array"`
}

func (x *toy) do(operation string, body func()) {
	defer mem.Begin(x, "toy", operation).End()
	body()
}

// elsewhere runs an operation in a goroutine of its own.
func (x *toy) elsewhere(operation string, body func()) {
	checktest.Elsewhere(func() { x.do(operation, body) })
}

// step is an operation that starts with pre, which the zero toy gives out, and ends with post.
type step struct {
	name      string
	pre, post spec.Assertion
	outline   func(*spec.Step)
}

type steps map[string]step

// toySpec has the operations "a", "b" and "c".
func toySpec(allocate func(a *spec.Allocation) []step) checker.Option {
	type state struct {
		steps steps
		pre   map[string]*spec.Predicate
		zero  []spec.Assertion
	}
	triples := map[string]spec.Triple[*state]{}
	for _, name := range []string{"a", "b", "c"} {
		triples[name] = spec.Triple[*state]{
			Pre:  func(s *state, _ *spec.Call) spec.Assertion { return s.pre[name].Of(0) },
			Post: func(s *state, _ *spec.Call) spec.Assertion { return s.steps[name].post },
			Outline: func(s *state, access *spec.Step) {
				if outline := s.steps[name].outline; outline != nil {
					outline(access)
				}
			},
		}
	}
	return checker.WithSpecs(spec.Define(spec.Definition[*state]{
		Name: "toy",
		Allocate: func(a *spec.Allocation) *state {
			s := &state{steps: steps{}, pre: map[string]*spec.Predicate{}}
			for _, step := range allocate(a) {
				s.steps[step.name] = step
				s.pre[step.name] = &spec.Predicate{Name: step.name, Body: func(int64) spec.Assertion { return step.pre }}
				s.zero = append(s.zero, s.pre[step.name].Of(0))
			}
			return s
		},
		Zero:    func(s *state) spec.Assertion { return spec.Sep(s.zero...) },
		Triples: triples,
	}))
}

type program struct {
	run  func(x *toy)
	want []string
}

func check(t *testing.T, toySpec checker.Option, programs map[string]program) {
	t.Helper()
	for name, p := range programs {
		t.Run(name, func(t *testing.T) {
			checktest.Expect(t, checktest.Run(t, func() { p.run(new(toy)) }, toySpec), p.want...)
		})
	}
}

func nothing() {}

func TestMessagePassingToTwoReaders(t *testing.T) {
	half := spec.Ratio(1, 2)
	twoReaders := toySpec(func(a *spec.Allocation) []step {
		flag, data := a.Atomic("flag"), a.Cell("data")
		part := func(v int64) spec.Assertion { return spec.If(v == 1, spec.PointsTo(data, half, 7)) }
		a.ForLoads(flag, part, part)
		a.Establish(flag)
		return []step{
			{name: "a", pre: spec.Sep(spec.Rel(flag), spec.Uninit(data))},
			{name: "b", pre: spec.Sep(spec.Acq(flag, 0), spec.Init(flag)), post: part(1)},
			{name: "c", pre: spec.Sep(spec.Acq(flag, 1), spec.Init(flag)), post: spec.Down(part(1))},
		}
	})
	send := func(x *toy) {
		x.elsewhere("a", func() { x.data.Set(7); x.flag.Store(1, mem.Release) })
	}
	sending := func(body func(x *toy)) func(*toy) { return func(x *toy) { x.do("a", func() { body(x) }) } }
	receiving := func(body func(x *toy)) func(*toy) { return func(x *toy) { send(x); x.do("b", func() { body(x) }) } }
	check(t, twoReaders, map[string]program{
		"both receive": {func(x *toy) {
			send(x)
			x.elsewhere("b", func() { x.flag.Load(mem.Acquire); x.flag.Load(mem.Acquire); x.data.Get() })
			x.elsewhere("c", func() { x.flag.Load(mem.Relaxed) })
		}, nil},
		"an acquire fence":        {receiving(func(x *toy) { x.flag.Load(mem.Relaxed); mem.Fence(mem.Acquire); x.data.Get() }), nil},
		"a fence too early":       {receiving(func(x *toy) { mem.Fence(mem.Acquire); x.flag.Load(mem.Relaxed) }), []string{"missing-acquire"}},
		"the wrong fence":         {receiving(func(x *toy) { x.flag.Load(mem.Relaxed); mem.Fence(mem.Release) }), []string{"missing-acquire"}},
		"writing with half":       {receiving(func(x *toy) { x.flag.Load(mem.Acquire); x.data.Set(7) }), []string{"missing-resource"}},
		"storing without Rel":     {receiving(func(x *toy) { x.flag.Store(0, mem.Release) }), []string{"missing-resource"}},
		"updating without RMWAcq": {sending(func(x *toy) { x.flag.Add(0, mem.AcqRel) }), []string{"missing-resource"}},
		"loading without Init":    {sending(func(x *toy) { x.flag.Load(mem.Acquire) }), []string{"missing-resource"}},
		"a release fence":         {sending(func(x *toy) { x.data.Set(7); mem.Fence(mem.SeqCst); x.flag.Store(1, mem.Relaxed) }), nil},
		"a read after the release fence": {sending(func(x *toy) {
			x.data.Set(7)
			mem.Fence(mem.Release)
			x.data.Get()
			x.flag.Store(1, mem.Relaxed)
		}), []string{"missing-release"}},
		"the wrong value":      {sending(func(x *toy) { x.data.Set(8); x.flag.Store(1, mem.Release) }), []string{"missing-resource"}},
		"a read after sending": {sending(func(x *toy) { x.data.Set(7); x.flag.Store(1, mem.Release); x.data.Get() }), []string{"missing-resource"}},
		"never sending":        {sending(func(x *toy) { x.data.Set(7) }), []string{"leak"}},
		"calling twice":        {func(x *toy) { send(x); x.do("a", nothing) }, []string{"precondition"}},
	})
}

func TestUpdatesPassResourcesAlongAReleaseSequence(t *testing.T) {
	relay := toySpec(func(a *spec.Allocation) []step {
		flag, data := a.Atomic("flag"), a.Cell("data")
		filled := spec.PointsTo(data, spec.Whole(), 7)
		a.ForUpdates(flag, func(v int64) spec.Assertion { return spec.If(v == 1 || v == 2, filled) })
		a.Establish(flag)
		return []step{
			{name: "a", pre: spec.Sep(spec.U(flag), spec.Uninit(data)), outline: func(s *spec.Step) {
				if s.Writes(flag) && s.Old() == 0 && s.New() == 1 {
					s.Send(filled)
				}
			}},
			{name: "b", pre: spec.U(flag)},
			{name: "c", pre: spec.U(flag), post: filled},
		}
	})
	run := func(first mem.Order, last func(x *toy)) func(*toy) {
		return func(x *toy) {
			x.elsewhere("a", func() { x.data.Set(7); x.flag.Add(1, first) })
			x.elsewhere("b", func() { x.flag.Add(1, mem.Relaxed) })
			x.elsewhere("c", func() { last(x) })
		}
	}
	check(t, relay, map[string]program{
		"release, relaxed, acquire": {run(mem.Release, func(x *toy) { x.flag.Add(1, mem.Acquire); x.data.Get() }), nil},
		"no release":                {run(mem.Acquire, func(x *toy) { x.flag.Add(1, mem.Acquire) }), []string{"missing-release"}},
		"no acquire":                {run(mem.Release, func(x *toy) { x.flag.Add(1, mem.Release) }), []string{"missing-acquire"}},
		"a load receives nothing":   {run(mem.Release, func(x *toy) { x.flag.Load(mem.Acquire) }), []string{"missing-resource"}},
	})
}

func TestProtocolsAndEscrows(t *testing.T) {
	escrowed := toySpec(func(a *spec.Allocation) []step {
		flag, array := a.Atomic("flag"), a.Cell("array")
		keys := spec.NewGhost(a, "key", spec.Tokens{}, spec.Token(0))
		box := a.Escrow("Box",
			func(i int64) spec.Assertion { return keys.Own(spec.Token(i)) },
			func(int64) spec.Assertion { return spec.Uninit(array.At(1)) })
		a.Follow(flag, spec.Protocol{
			Precedes: func(s, t int64) bool { return s <= t },
			Holds:    func(s int64) spec.Assertion { return box.Packed(0, min(s, 1)) },
		})
		open := func(s *spec.Step) {
			if s.Writes(array.At(1)) {
				s.Unpack(box, 0)
			}
		}
		return []step{
			{
				name: "a", pre: spec.Sep(spec.AtLeast(flag, 0), spec.UninitRange(array, 0, 3)),
				post: spec.Sep(spec.AtLeast(flag, 1), spec.Uninit(array.At(0)), spec.Uninit(array.At(2))),
				outline: func(s *spec.Step) {
					if s.Writes(flag) && s.New() == 1 {
						s.Pack(box, 0)
					}
				},
			},
			{name: "b", pre: spec.Sep(spec.AtLeast(flag, 0), keys.Own(spec.Token(0))), outline: open, post: spec.PointsTo(array.At(1), spec.Whole(), 5)},
			{name: "c", pre: spec.AtLeast(flag, 0), outline: open},
		}
	})
	after := func(operation string, body func(x *toy)) func(*toy) {
		return func(x *toy) {
			x.elsewhere("a", func() { x.flag.Store(1, mem.Release) })
			x.do(operation, func() { body(x) })
		}
	}
	open := func(x *toy) { x.flag.Load(mem.Acquire); x.array[1].Set(5) }
	check(t, escrowed, map[string]program{
		"with the key":          {after("b", open), nil},
		"without the key":       {after("c", open), []string{"missing-resource"}},
		"without the knowledge": {after("b", func(x *toy) { x.array[1].Set(5) }), []string{"missing-resource"}},
		"going backwards":       {after("c", func(x *toy) { x.flag.Store(0, mem.Release) }), []string{"protocol"}},
		"a state not reached":   {func(x *toy) { x.do("a", nothing) }, []string{"missing-resource"}},
	})
}

func TestModalitiesLastBetweenCallsOfOneGoroutine(t *testing.T) {
	type state struct{ start, polled spec.Predicate }
	var filled spec.Assertion
	polling := checker.WithSpecs(spec.Define(spec.Definition[*state]{
		Name: "toy",
		Allocate: func(a *spec.Allocation) *state {
			flag := a.Atomic("flag")
			filled = a.Abstract("R")
			a.ForLoads(flag, func(int64) spec.Assertion { return filled })
			a.Establish(flag)
			return &state{
				start:  spec.Predicate{Name: "Start", Body: func(int64) spec.Assertion { return spec.Sep(spec.Acq(flag, 0), spec.Init(flag)) }},
				polled: spec.Predicate{Name: "Polled", Body: func(int64) spec.Assertion { return spec.Down(filled) }},
			}
		},
		Zero: func(s *state) spec.Assertion { return s.start.Of(0) },
		Triples: map[string]spec.Triple[*state]{
			"poll": {
				Pre:  func(s *state, _ *spec.Call) spec.Assertion { return s.start.Of(0) },
				Post: func(s *state, _ *spec.Call) spec.Assertion { return s.polled.Of(0) },
			},
			"use": {
				Pre:  func(s *state, _ *spec.Call) spec.Assertion { return s.polled.Of(0) },
				Post: func(*state, *spec.Call) spec.Assertion { return filled },
			},
		},
	}))
	poll := func(x *toy) { x.do("poll", func() { x.flag.Load(mem.Relaxed) }) }
	check(t, polling, map[string]program{
		"a fence between the calls": {func(x *toy) { poll(x); mem.Fence(mem.Acquire); x.do("use", nothing) }, nil},
		"no fence":                  {func(x *toy) { poll(x); x.do("use", nothing) }, []string{"missing-acquire"}},
		"another goroutine's fence": {func(x *toy) { poll(x); x.elsewhere("use", func() { mem.Fence(mem.Acquire) }) }, []string{"missing-resource"}},
	})
}

func TestWhatASpecCannotFollowIsUndecided(t *testing.T) {
	owning := toySpec(func(a *spec.Allocation) []step {
		data := spec.Uninit(a.Cell("data"))
		return []step{{name: "a", pre: data, post: data}}
	})
	for gap, run := range map[string]func(x *toy){
		"outside any operation": func(x *toy) { x.do("a", nothing); x.data.Set(1) },
		"a panicked":            func(x *toy) { checktest.Recovering(func() { x.do("a", func() { panic(1) }) }) },
	} {
		report := checktest.Run(t, func() { run(new(toy)) }, owning)
		if report.Verdict != checker.Undecided || !strings.Contains(report.Gaps[0], gap) {
			t.Errorf("want a gap about %q, got:\n%v", gap, report)
		}
	}
	// A field that the spec does not name is anyone's.
	check(t, owning, map[string]program{"unnamed field": {func(x *toy) { x.do("a", nothing); x.flag.Add(1, mem.Relaxed) }, nil}})
}

func TestASpecThatDoesNotFitIsAnError(t *testing.T) {
	for cause, allocate := range map[string]func(a *spec.Allocation) []step{
		`no cell field tagged "flag"`:  func(a *spec.Allocation) []step { a.Cell("flag"); return nil },
		`no atomic field tagged "nil"`: func(a *spec.Allocation) []step { a.Atomic("nil"); return nil },
		"allocated twice":              func(a *spec.Allocation) []step { a.Cell("data"); a.Cell("data"); return nil },
		"has no element 3":             func(a *spec.Allocation) []step { a.Cell("array").At(3); return nil },
		"needs an invariant":           func(a *spec.Allocation) []step { a.Establish(a.Atomic("flag")); return nil },
		"flag has no invariant":        func(a *spec.Allocation) []step { a.Atomic("flag"); return []step{{name: "a"}} },
	} {
		trace := checktest.Record(t, func() {
			x := new(toy)
			x.do("a", func() { x.flag.Load(mem.Relaxed) })
		})
		_, err := checker.Replay("toy", trace, toySpec(allocate))
		if fault, ok := errors.AsType[*checker.InputError](err); !ok || !strings.Contains(fault.Error(), cause) {
			t.Errorf("want an error about %q, got %v", cause, err)
		}
	}
}
