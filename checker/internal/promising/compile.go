package promising

import (
	"maps"
	"slices"

	"github.com/fenced-go/fenced/checker/internal/litmus/syntax"
	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/spec/slr"
)

type compiler struct {
	*code
	test      *syntax.Test
	locations []string
	loadCount int
	refusal   error
}

// compile refuses the first construct that the model lacks, reachable or not.
func compile(test *syntax.Test) (*program, error) {
	p := &program{}
	p.locations, p.initial = numbered(test.Memory)
	for i, t := range test.Threads {
		c := &compiler{code: &code{number: i}, test: test, locations: p.locations}
		c.names, c.initial = numbered(t.Registers)
		if c.statements(t.Body); c.refusal != nil {
			return nil, c.refusal
		}
		c.lookAhead()
		p.threads = append(p.threads, c.code)
	}
	return p, nil
}

func numbered(variables map[string]int64) (names []string, values []int64) {
	names = slices.Sorted(maps.Keys(variables))
	for _, name := range names {
		values = append(values, variables[name])
	}
	return names, values
}

func number(names []string, name string) int {
	i, _ := slices.BinarySearch(names, name)
	return i
}

func (c *compiler) refuse(at syntax.Position, construct string) {
	if c.refusal == nil {
		c.refusal = syntax.Errorf(at, "the promising model does not support %s; it has only relaxed, release and acquire loads and stores", construct)
	}
}

func (c *compiler) emit(i instruction) int {
	c.instructions = append(c.instructions, i)
	return len(c.instructions) - 1
}

// skipUnless emits a jump, and returns the function that makes it land.
func (c *compiler) skipUnless(condition expression) (land func()) {
	jump := c.emit(instruction{operation: jumpIfZero, operand: condition})
	return func() { c.instructions[jump].target = len(c.instructions) }
}

func (c *compiler) statements(list []syntax.Statement) {
	for _, s := range list {
		switch s := s.(type) {
		case *syntax.Assign:
			c.emit(instruction{operation: assign, target: number(c.names, s.Register), operand: c.expression(s.Value)})
		case *syntax.Discard:
			c.emit(instruction{operation: assign, target: c.temporary(), operand: c.expression(s.Value)})
		case *syntax.Store:
			kind := storeKinds[s.Order]
			if kind == 0 {
				c.refuse(s.Position, orderNames[s.Order]+" stores")
			}
			c.emit(instruction{operation: access, kind: kind, location: number(c.locations, s.Location), operand: c.expression(s.Value)})
		case *syntax.If:
			otherwise := c.skipUnless(c.expression(s.Condition))
			c.statements(s.Then)
			end := c.skipUnless(constant(0))
			otherwise()
			c.statements(s.Else)
			end()
		case *syntax.Fence:
			c.refuse(s.Position, "fences (atomic_thread_fence)")
		default:
			c.refuse(s.Pos(), "this statement")
		}
	}
}

var (
	loadKinds  = map[event.Order]slr.Kind{event.Relaxed: slr.Load, event.Acquire: slr.LoadAcquire}
	storeKinds = map[event.Order]slr.Kind{event.Relaxed: slr.Store, event.Release: slr.StoreRelease}
	orderNames = map[event.Order]string{
		event.Plain: "plain (non-atomic)", event.Acquire: "acquire", event.Release: "release",
		event.AcqRel: "acq_rel", event.SeqCst: "seq_cst",
	}
)

func (c *compiler) lookAhead() {
	var a ahead
	c.lastLoadBeforeStore = map[int]int{}
	for n := range slices.Backward(c.instructions) {
		i := &c.instructions[n]
		a.relaxedStore = a.relaxedStore || i.kind == slr.Store
		a.store = a.store || a.relaxedStore || i.kind == slr.StoreRelease
		a.loadThenRelaxedStore = a.loadThenRelaxedStore || a.relaxedStore && i.loads()
		if i.ahead = a; a.store && i.loads() {
			c.lastLoadBeforeStore[i.location] = max(c.lastLoadBeforeStore[i.location], n)
		}
	}
}
