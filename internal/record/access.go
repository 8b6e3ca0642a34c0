package record

import (
	"math/rand/v2"
	"runtime"

	"github.com/fenced-go/fenced/internal/event"
)

// accessesPerYield makes goroutines interleave far more finely than time slices do.
const accessesPerYield = 32

// Step is an access in progress. It holds the lock until Done, unless an
// exploration steers it.
type Step struct {
	location *Location
	variable Operand
	from     origin
	kind     event.Kind
	order    event.Order
	place    *place // nil when nothing records
	steered  Steered
}

// Access opens an access to variable. Kind Clear is a read and then a clear.
func Access(l *Location, variable Operand, kind event.Kind, order event.Order) Step {
	step := Step{location: l, variable: variable, from: accessOrigin(), kind: kind, order: order}
	step.open()
	return step
}

// CompareAndSwap opens an update of variable if it equals old, and a read otherwise.
func CompareAndSwap(l *Location, variable, old Operand, success, failure event.Order) Step {
	step := Step{location: l, variable: variable, from: accessOrigin(), kind: event.Update, order: success}
	step.open()
	if variable.value() != old.value() {
		step.kind, step.order = event.Read, failure
	}
	return step
}

func (s *Step) open() {
	if rand.Uint32N(accessesPerYield) == 0 {
		runtime.Gosched()
	}
	lock.Lock()
	if current != nil {
		declaration := event.Atomic
		if s.order == event.Plain {
			declaration = event.Cell
		}
		s.place = current.locate(s.location, declaration, s.variable.value())
	}
}

// Done reports the access, now that its instruction has run.
func (s Step) Done() {
	switch {
	case s.steered != nil:
		s.location.filled = true
		s.steered.Plain(s.location, s.variable.value(), event.Write)
	case s.location != nil:
		s.report()
	}
}

func (s *Step) report() {
	defer lock.Unlock()
	if s.kind.Writes() {
		s.location.filled = s.kind != event.Clear
	}
	p := s.place
	if p == nil {
		return
	}
	e := event.Event{
		Kind: event.Read, Order: s.order, ID: p.id, Index: p.index,
		Value: p.value, Old: p.value, From: p.writes,
	}
	current.attribute(&e, s.from)
	if s.kind == event.Read || s.kind == event.Clear {
		current.emit(&e)
	}
	if s.kind.Writes() {
		p.writes++
		if p.value, p.empty = 0, s.kind == event.Clear; !p.empty {
			p.value = s.variable.value()
		}
		e.Kind, e.Value, e.Write = s.kind, p.value, p.writes
		current.emit(&e)
	}
}

// Fence reports a fence.
func Fence(order event.Order) {
	from := accessOrigin()
	lock.Lock()
	defer lock.Unlock()
	if current != nil {
		e := event.Event{Kind: event.Fence, Order: order}
		current.attribute(&e, from)
		current.emit(&e)
	}
}

// Synchronize reports one end of a declared edge.
func Synchronize(edge *Edge, kind event.Kind) {
	from := accessOrigin()
	lock.Lock()
	defer lock.Unlock()
	if current != nil {
		e := event.Event{Kind: kind, ID: current.locate(&edge.Location, event.Edge, 0).id}
		current.attribute(&e, from)
		current.emit(&e)
	}
}
