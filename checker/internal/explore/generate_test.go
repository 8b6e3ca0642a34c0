package explore

import (
	"math/rand/v2"

	"github.com/fenced-go/fenced/internal/event"
)

const (
	maxLocations = 4
	// maxWrites to one location keeps the naive enumeration short.
	maxWrites = 4
)

// generator draws a subject.
type generator struct {
	*rand.Rand
	subject
	orders    []event.Order
	locations int32
	writes    [maxLocations]int
	accesses  int // left to draw
	// stops allows threads that are cut or spin.
	stops bool
}

// Orders that are all drawn from one pot would seldom synchronize.
var orderMixes = [][]event.Order{
	{event.Plain, event.Relaxed, event.Acquire, event.Release, event.AcqRel, event.SeqCst},
	{event.Plain, event.Relaxed, event.AcqRel, event.AcqRel},
	{event.Relaxed, event.Relaxed, event.Relaxed, event.AcqRel},
	{event.Relaxed, event.SeqCst},
	{event.AcqRel, event.SeqCst, event.SeqCst},
	{event.Relaxed, event.SeqCst, event.SeqCst, event.SeqCst, event.SeqCst},
}

func pick[T any](g *generator, options ...T) T { return options[g.IntN(len(options))] }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func newGenerator(seed uint64) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	g.orders, g.locations, g.accesses = pick(g, orderMixes...), 1+g.Int32N(3), 5+g.IntN(3)
	return g
}

// shapes are the kinds of subject.
var shapes = map[string]func(*generator){
	"flat":    func(g *generator) { g.family(2+g.IntN(3), 0) },
	"cycle":   (*generator).cycle,
	"spawn":   func(g *generator) { g.family(1+g.IntN(2), 1+g.IntN(3)) },
	"stopped": func(g *generator) { g.stops = true; g.family(2+g.IntN(2), g.IntN(3)) },
}

func generate(shape string, seed uint64) *subject {
	g := newGenerator(seed)
	shapes[shape](g)
	return &g.subject
}

func (g *generator) access(location int32, kinds ...Kind) step {
	kind := pick(g, kinds...)
	if kind != Read {
		if g.writes[location]++; g.writes[location] > maxWrites {
			kind = Read
		}
	}
	s := access(kind, location, pick(g, g.orders...))
	s.Initial, s.Operand = int64(location%2), 1+g.Int64N(3)
	if kind == Update {
		s.Order = max(s.Order, event.Relaxed)
		s.Operator = pick(g, Swap, Add, AddInt32, AddUint32, And, Or, Xor, CompareAndSwap, CompareAndSwap, CompareAndSwap, CompareAndSwap)
		if s.Operator == CompareAndSwap {
			s.Expected, s.FailureOrder = g.Int64N(3), max(pick(g, g.orders...), event.Relaxed)
		}
	}
	return s
}

func (g *generator) fence() step {
	return fence(pick(g, event.Acquire, event.Release, event.AcqRel, event.SeqCst, event.SeqCst, event.SeqCst))
}

// cycle has each thread start on the location where the last one ended, as most
// litmus tests do. Only there do fences and sequential consistency matter much.
func (g *generator) cycle() {
	g.threads = pick(g, 2, 3, 3, 3, 4)
	g.locations = int32(g.threads)
	fences := pick(g, 2, 8)
	last := g.access(0, Read, Write)
	for t := range g.locations {
		first := g.access(last.Location, Read, Read, Read, Write, Write, Update)
		if first.Kind == Read && last.Kind == Read {
			first.Kind = Write
		}
		routine := []step{first}
		location := (t + 1) % g.locations
		switch {
		case g.oneIn(fences):
			routine = append(routine, g.fence())
		case g.oneIn(4):
			routine = append(routine, g.access(pick(g, first.Location, location, g.Int32N(g.locations)), Read, Write, Update))
		case t > 0 && location > 0 && g.oneIn(4):
			g.routines, last = append(g.routines, routine), first
			continue
		}
		if last = g.access(location, Read, Write); location == 0 && g.routines[0][0].Kind == Read {
			last.Kind = Write
		}
		g.routines = append(g.routines, g.append(routine, last))
	}
}

// append adds an access, which is sometimes unsequenced with the reads before it.
func (g *generator) append(routine []step, s step) []step {
	simpleRead := func(s step) bool { return s.Kind == Read && s.guard == 0 && !s.spins }
	if n := len(routine); n > 0 && simpleRead(s) && simpleRead(routine[n-1]) && g.oneIn(3) {
		s.Unsequenced = routine[n-1].Unsequenced + 1
	}
	return append(routine, s)
}

// family spreads accesses over threads, some of which start and join others.
func (g *generator) family(threads, children int) {
	g.threads, g.routines = threads, make([][]step, threads)
	unjoined := map[int][]int{}
	for g.accesses > 0 {
		r := g.IntN(len(g.routines))
		routine := g.routines[r]
		switch spawns := unjoined[r]; {
		case len(routine) == 14:
			g.accesses--
		case children > 0 && g.oneIn(2):
			children--
			g.routines[r] = append(routine, g.depend(routine, step{Action: Action{Kind: Spawn, Operand: int64(len(g.routines))}}))
			g.routines, unjoined[r] = append(g.routines, nil), append(spawns, len(routine)+1)
		case len(spawns) > 0 && g.oneIn(2):
			g.routines[r], unjoined[r] = append(routine, step{Action: Action{Kind: Join}, input: spawns[0]}), spawns[1:]
		case g.oneIn(6):
			g.routines[r] = append(routine, g.depend(routine, g.fence()))
		case g.stops && g.oneIn(8):
			g.routines[r] = append(routine, g.depend(routine, step{Action: Action{Kind: Cut}}))
		default:
			g.accesses--
			s := g.depend(routine, g.access(g.Int32N(g.locations), Read, Read, Write, Write, Update))
			s.spins = g.stops && s.Kind == Read && g.oneIn(2)
			g.routines[r] = g.append(routine, s)
		}
	}
}

// depend makes a step branch on, or compute with, an earlier read.
func (g *generator) depend(routine []step, s step) step {
	for i, earlier := range routine {
		switch {
		case earlier.Kind != Read && earlier.Kind != Update:
		case g.oneIn(4) || s.Kind == Cut:
			s.guard, s.parity = i+1, g.Int64N(2)
		case (s.Kind == Write || s.Kind == Update) && g.oneIn(3):
			s.input = i + 1
		}
	}
	return s
}
