package spec

import (
	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/logic"
)

// Step is an access that a call is about to make. It is valid only inside the
// Outline that it is passed to.
type Step struct{ call *Call }

// Call returns the call that makes the access.
func (s *Step) Call() *Call { return s.call }

// Reads reports whether the step is a load, update or Get of l. A Take is a read
// followed by a write.
func (s *Step) Reads(l Location) bool { return s.call.access.Kind.Reads() && s.Location() == l }

// Writes reports whether the step is a store, update or Set of l, or empties it.
func (s *Step) Writes(l Location) bool { return s.call.access.Kind.Writes() && s.Location() == l }

// Location returns what the step accesses.
func (s *Step) Location() Location { return s.call.object.location(s.call.access) }

// Old returns the value that the step reads, if it reads.
func (s *Step) Old() int64 {
	if s.call.access.Kind == event.Update {
		return s.call.access.Old
	}
	return s.call.access.Value
}

// New returns the value that the step writes, if it writes.
func (s *Step) New() int64 { return s.call.access.Value }

// Send names what an update adds to the resources of the write that it reads.
// Together they must make up the invariant of the new value, and the rest goes
// to the call. This is P in FSL++'s rule; without Send it is emp.
func (s *Step) Send(p Assertion) {
	c := s.call
	if c.access.Kind != event.Update {
		panic(logic.MismatchError("Send is for an update; a store sends the invariant of its value"))
	}
	m := c.releasing(&c.pool)
	m.witnesses = usable
	m.run(p)
}
