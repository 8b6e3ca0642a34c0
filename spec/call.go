package spec

import (
	"fmt"
	"sync"

	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/logic"
)

// Call is one run of an operation. It is valid only inside the function of a
// [Triple] that it is passed to.
//
// Arguments, results and cell values are numbers: an integer is itself, a bool
// is 0 or 1, and anything else is a fingerprint that equal copies share.
type Call struct {
	object        *object
	triple        *triple
	thread        *logic.Thread
	origin        Origin
	args, results []int64
	touched       []touch

	owned     heap
	taken     []*instance
	loans     []*instance
	loansOpen bool

	access     *logic.Access // in progress
	unacquired logic.Access  // the last read that brought something under ▽
	step       Step
	pool       heap // what an update has to pay its invariant with
	move       move
}

// touch sums up a call's accesses to one atomic.
type touch struct {
	atomic         Location
	read, wrote    int64
	reads, updated bool
	writes         int
}

// calls keeps the storage of finished calls.
var calls = sync.Pool{New: func() any { return new(Call) }}

func newCall(o *object, t *triple, origin Origin) *Call {
	c := calls.Get().(*Call)
	c.object, c.triple, c.origin = o, t, origin
	return c
}

func (c *Call) recycle() {
	*c = Call{
		args: c.args[:0], touched: c.touched[:0], owned: c.owned[:0],
		taken: c.taken[:0], loans: c.loans[:0], pool: c.pool[:0],
	}
	calls.Put(c)
}

// Arg returns argument i of mem.Begin, counted from 0.
func (c *Call) Arg(i int) int64 { return c.operand("argument", c.args, i) }

// Result returns result i of mem.Call.End, counted from 0.
func (c *Call) Result(i int) int64 { return c.operand("result", c.results, i) }

func (c *Call) operand(role string, operands []int64, i int) int64 {
	if i < 0 || i >= len(operands) {
		panic(logic.MismatchError(fmt.Sprintf("%s has no %s %d", c.origin.operation, role, i)))
	}
	return operands[i]
}

// LastRead returns what the call's latest load or update of an atomic read, or
// false if it has made none.
func (c *Call) LastRead(atomic Location) (value int64, ok bool) {
	t := c.touch(atomic)
	return t.read, t.reads
}

// LastWrite returns what the call's latest store or update of an atomic wrote,
// and how many of those it has made.
func (c *Call) LastWrite(atomic Location) (value int64, writes int) {
	t := c.touch(atomic)
	return t.wrote, t.writes
}

// Updated reports whether the call's latest access to an atomic was a
// read-modify-write.
func (c *Call) Updated(atomic Location) bool { return c.touch(atomic).updated }

func (c *Call) touch(atomic Location) *touch {
	for i := range c.touched {
		if c.touched[i].atomic == atomic {
			return &c.touched[i]
		}
	}
	c.touched = append(c.touched, touch{atomic: atomic})
	return &c.touched[len(c.touched)-1]
}

// summary shows the numbers that a fact is about.
func (c *Call) summary() string {
	if c.triple == nil {
		return ""
	}
	text := fmt.Appendf(nil, "arguments %v, results %v", c.args, c.results)
	for _, t := range c.touched {
		if t.reads {
			text = fmt.Appendf(text, ", read %d from %v", t.read, t.atomic)
		}
		if t.writes > 0 {
			text = fmt.Appendf(text, ", wrote %d to %v", t.wrote, t.atomic)
		}
	}
	return string(text)
}

// Origin says where a call was made. A spec can keep one, to point to it later
// with [False].
type Origin struct {
	operation string
	mark      logic.Mark
}

// Origin returns where c was made.
func (c *Call) Origin() Origin { return c.origin }

func (o Origin) step(more string) logic.Step {
	return logic.Step{What: "called " + o.operation + more, Mark: o.mark}
}

func (c *Call) gain(a *atom, under mode) {
	if !c.owned.add(a, under) {
		c.object.lawless(a)
	}
}

func (c *Call) receive(resources heap, under mode) {
	for i := range resources {
		c.gain(&resources[i], under)
	}
}

// frame keeps the replay's methods out of Call's documentation.
type frame Call

// Fence applies {P} release {△P} and {▽P} acquire {P}.
func (f *frame) Fence(order event.Order) {
	if order.Acquires() {
		f.owned.shift(down, now)
	}
	if order.Releases() {
		f.owned.shift(now, up)
	}
}

func (f *frame) Return(results []int64) {
	f.results = results
	(*Call)(f).finish(false)
}

func (f *frame) Unwind() {
	if o := f.object; o.standing != abandoned && !f.triple.onPanic && (len(f.taken) > 0 || f.owned.physical() != nil) {
		o.skip("%s panicked, and spec %s does not say what that leaves, so its object was not checked further", f.origin.operation)
	}
	(*Call)(f).finish(true)
}

func (c *Call) finish(panicked bool) {
	o := c.object
	if o.standing != abandoned {
		c.conclude(o.state.post(c, panicked))
	}
	c.endLoans()
	for _, in := range c.taken {
		if in.taker != c {
			continue
		}
		if o.instances[in.instanceName] == in {
			delete(o.instances, in.instanceName)
		}
		o.spent.add(in.instanceName, c.origin)
		in.recycle()
	}
	c.recycle()
}

// conclude hands post to the caller, and makes sure that nothing is lost.
func (c *Call) conclude(post Assertion) {
	c.newMove(forReturn, nil).run(post)
	c.closeLoans()
	if lost := c.owned.physical(); lost != nil && c.object.tracking() {
		m := c.newMove(forReturn, nil)
		m.refute(logic.Failure{
			Kind:    "leak",
			Message: fmt.Sprintf("%s does not account for %v, so nobody can use or free it", m.goal(), lost),
			Needed:  sep{post}.String(),
			Owned:   c.owned.String(),
		})
	}
}
