package record

import (
	"runtime"
	"unsafe"

	"github.com/fenced-go/fenced/internal/event"
)

// Location sits inside each variable of package mem. An address would not do as
// an identity, since the garbage collector reuses addresses.
type Location struct {
	place *place
	// filled is kept outside recordings too, so that a cell which was set before
	// one began does not look uninitialized.
	filled bool
	// marked is set by an exploration, and lost when the variable is overwritten.
	marked bool
}

// Atomic is the Location of an atomic variable. Each sort has a type of its own
// so that reflection can tell the fields of a structure apart.
type Atomic struct{ Location }

// Plain is the Location of a cell.
type Plain struct{ Location }

// Edge is the Location of a declared synchronization.
type Edge struct{ Location }

// place is what one session knows of one location.
type place struct {
	life      *life
	home      uintptr // the Location's address; a copy of it is another location
	id, index int64
	writes    int64
	value     int64 // as the trace has it
	empty     bool
}

// life spans an object with its fields, or one location that is in no object.
// When the garbage collector finds it unreachable, the trace says so.
type life struct {
	session *Session // nil once forgotten
	id      int64
	spec    string
	cleanup runtime.Cleanup
}

func (s *Session) newLife(spec string) *life {
	l := &life{session: s, id: s.newID(), spec: spec}
	l.cleanup = runtime.AddCleanup(l, free, *l)
	return l
}

func free(l life) {
	lock.Lock()
	defer lock.Unlock()
	l.session.emit(&event.Event{Kind: event.Free, ID: l.id})
}

// forget is the last that the trace hears of l: no free follows.
func (l *life) forget() {
	l.cleanup.Stop()
	l.session.emit(&event.Event{Kind: event.Forget, ID: l.id})
	l.session = nil
}

// knownTo returns the place that s has for l, or nil.
func (l *Location) knownTo(s *Session) *place {
	p := l.place
	if p == nil || p.home != uintptr(unsafe.Pointer(l)) || p.life.session != s {
		return nil
	}
	return p
}

// moveTo gives l a new place. A session that knew the old one misses what
// happens next, so it is told to stop following.
func (l *Location) moveTo(p *place) {
	keepOffStack(l)
	p.home = uintptr(unsafe.Pointer(l))
	if old := l.place; old != nil && old.home == p.home && old.life.session != nil {
		old.life.forget()
	}
	l.place = p
}

// neverSet is nil, which the compiler cannot know.
var neverSet **Location

// keepOffStack makes l escape to the heap. A stack moves when it grows, and a
// variable on it would then pass for a copy.
func keepOffStack(l *Location) {
	if neverSet != nil {
		*neverSet = l
	}
}

// locate returns l's place, first telling the trace what it does not know: that
// l exists, or that it got its value unseen.
func (s *Session) locate(l *Location, kind event.Kind, value int64) *place {
	empty := kind == event.Cell && !l.filled
	if empty {
		value = 0
	}
	p := l.knownTo(s)
	switch {
	case p == nil:
		life := s.newLife("")
		p = &place{life: life, id: life.id}
		l.moveTo(p)
	case p.value != value || p.empty != empty:
		kind, p.writes = event.Reset, 0
	default:
		return p
	}
	p.value, p.empty = value, empty
	s.emit(&event.Event{Kind: kind, ID: p.id, Index: p.index, Value: value, Empty: empty})
	return p
}
