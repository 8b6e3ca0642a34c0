package spec

import (
	"fmt"

	"github.com/fenced-go/fenced/internal/logic"
)

// Invariant is FSL's Q: what a write of value to an atomic location carries.
type Invariant func(value int64) Assertion

// discipline says who gets what a write carries.
type discipline uint8

const (
	byLoad     discipline = iota // the owner of Acq
	byUpdate                     // the next read-modify-write
	byProtocol                   // as byUpdate, and every load copies the knowledge
	byAnyLoad                    // nobody, but every load copies the knowledge
)

// atomicState is an atomic location's invariant, and its readable writes.
type atomicState struct {
	discipline discipline
	parts      []Invariant
	messages   []message
}

// message is one write, with a heap for each part of the invariant.
type message struct {
	number, value int64
	cargo         []heap
	// next is the value of the write after this one in modification order, if
	// followed is set. Only a protocol keeps it.
	next     int64
	followed bool
}

// atomic returns nil if l has no invariant.
func (l Location) atomic() *atomicState {
	if invariant := l.field.announced; invariant != nil && l.governed() == nil {
		l.govern(byAnyLoad, func(value int64) Assertion { return invariant(l.index, value) })
	}
	return l.governed()
}

func (l Location) governed() *atomicState {
	if l.index == 0 {
		return l.field.first
	}
	return l.field.others[l.index]
}

func (l Location) govern(d discipline, parts ...Invariant) {
	if !l.field.declared.Atomic || l.governed() != nil || l.field.announced != nil && d != byAnyLoad {
		panic(logic.MismatchError(fmt.Sprintf("%v is not an atomic that still needs an invariant", l)))
	}
	state := &atomicState{discipline: d, parts: parts}
	switch {
	case l.index == 0:
		l.field.first = state
	case l.field.others == nil:
		l.field.others = map[int64]*atomicState{l.index: state}
	default:
		l.field.others[l.index] = state
	}
}

// message returns the write with a number, or nil for an initial value that the
// spec did not establish.
func (s *atomicState) message(number int64) *message {
	for i := len(s.messages) - 1; i >= 0; i-- {
		if s.messages[i].number == number {
			return &s.messages[i]
		}
	}
	return nil
}

// newMessage adds a write that carries nothing yet.
func (s *atomicState) newMessage(number, value int64, retain bool) *message {
	if retain || len(s.messages) != 1 {
		if !retain {
			s.messages = nil
		}
		s.messages = append(s.messages, message{cargo: make([]heap, len(s.parts))})
	}
	m := &s.messages[len(s.messages)-1]
	m.number, m.value, m.followed = number, value, false
	for i := range m.cargo {
		m.cargo[i] = m.cargo[i][:0]
	}
	return m
}

// ForLoads gives an atomic the invariant parts[0] ∗ parts[1] ∗ …, and allocates
// [Rel] and each part's [Acq]. A load by the owner of an Acq receives that part
// of what the write carries, once for each write.
func (a *Allocation) ForLoads(atomic Location, parts ...Invariant) {
	atomic.govern(byLoad, parts...)
	a.grant(atomic.has(kindRel, 0).atom())
	for i := range parts {
		a.grant(atomic.has(kindAcq, int64(i)).atom())
	}
}

// ForUpdates gives an atomic an invariant, and allocates [Rel] and [RMWAcq].
// What a write carries goes to the read-modify-write that reads it. Loads
// receive nothing.
func (a *Allocation) ForUpdates(atomic Location, invariant Invariant) {
	atomic.govern(byUpdate, invariant)
	a.grant(atomic.has(kindRel, 0).atom())
	a.grant(atomic.has(kindRMWAcq, 0).atom())
}

// ForAnyLoad gives every element of an atomic field an invariant that depends on
// its index. Any call may access them. A write gives the invariant up, and every
// load of that write learns its duplicable part; the initial values carry nothing.
// An element costs nothing until it is used, so the field may be of any length.
func (a *Allocation) ForAnyLoad(atomic Location, invariant func(index, value int64) Assertion) {
	f := atomic.field
	if !f.declared.Atomic || f.first != nil || f.others != nil || f.announced != nil {
		panic(logic.MismatchError(fmt.Sprintf("%s is not an atomic that still needs an invariant", f.name)))
	}
	f.announced = invariant
}

// Rel is Rel(ℓ, Q), the permission to store. It is duplicable.
func Rel(atomic Location) Assertion { return atomic.has(kindRel, 0) }

// Acq is Acq(ℓ, Q) for one part of the invariant given to
// [Allocation.ForLoads], counted from 0. It has one owner.
func Acq(atomic Location, part int) Assertion { return atomic.has(kindAcq, int64(part)) }

// RMWAcq is RMWAcq(ℓ, Q), the permission to receive by read-modify-write. It is
// duplicable.
func RMWAcq(atomic Location) Assertion { return atomic.has(kindRMWAcq, 0) }

// Init is Init(ℓ): the atomic has been written, so it may be read. It is
// duplicable, and comes from a store or from [Allocation.Establish].
func Init(atomic Location) Assertion { return atomic.has(kindInit, 0) }

// U is U(ℓ, Q), short for Rel(ℓ, Q) ∗ RMWAcq(ℓ, Q) ∗ Init(ℓ).
func U(atomic Location) Assertion { return updatable(atomic) }

type updatable Location

func (u updatable) String() string { return "U(" + Location(u).String() + ", Q)" }

func (u updatable) claim(m *move) {
	for _, k := range [...]kind{kindRel, kindRMWAcq, kindInit} {
		Location(u).has(k, 0).claim(m)
	}
}
