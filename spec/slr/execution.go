package slr

import (
	"fmt"
	"slices"
)

// Execution is one finished run of a program.
type Execution struct {
	// Initial has each location's value at timestamp 0. One that is accessed but
	// not listed starts as 0.
	Initial map[string]int64
	// Threads has each thread's accesses in program order.
	Threads [][]Access
}

// Access is a load or a store. A write that was promised appears as the store
// that fulfils it, so a load may read a store that depends on it.
type Access struct {
	Kind     Kind
	Location string
	Value    int64
	// Timestamp is that of the write made or read. It orders the writes of one
	// location.
	Timestamp int
}

// Kind is what an access does, and its memory order.
type Kind uint8

// Load and Store are relaxed.
const (
	Load Kind = iota + 1
	LoadAcquire
	Store
	StoreRelease
)

func (k Kind) stores() bool { return k == Store || k == StoreRelease }

// rule returns the papers' name of the proof rule for k.
func (k Kind) rule() string {
	return map[Kind]string{Load: "r-rlx", LoadAcquire: "r-acq", Store: "w-rlx", StoreRelease: "w-rel"}[k]
}

// String writes a like "[x]rlx := 1 @2" or "[x]acq reads 1 @2".
func (a Access) String() string {
	if a.Kind.stores() {
		return fmt.Sprintf("%s @%d", a.command(), a.Timestamp)
	}
	return fmt.Sprintf("%s reads %d @%d", a.command(), a.Value, a.Timestamp)
}

// command writes the part of a that the program decides.
func (a Access) command() string {
	switch a.Kind {
	case Load:
		return fmt.Sprintf("[%s]rlx", a.Location)
	case LoadAcquire:
		return fmt.Sprintf("[%s]acq", a.Location)
	case Store:
		return fmt.Sprintf("[%s]rlx := %d", a.Location, a.Value)
	case StoreRelease:
		return fmt.Sprintf("[%s]rel := %d", a.Location, a.Value)
	}
	return fmt.Sprintf("[%s] of unknown kind %d", a.Location, a.Kind)
}

func (a Access) message() message { return message{a.Location, a.Value, a.Timestamp} }

// message is a write in the memory.
type message struct {
	location string
	value    int64
	time     int
}

func (m message) pair() string { return fmt.Sprintf("(%d, %d)", m.value, m.time) }

func (m message) String() string { return fmt.Sprintf("O(%s, %d, %d)", m.location, m.value, m.time) }

// initial returns the first message of each location.
func (x Execution) initial() messages {
	var first messages
	for location, value := range x.Initial {
		first = first.with(message{location, value, 0})
	}
	for _, a := range slices.Concat(x.Threads...) {
		first = first.with(message{a.Location, x.Initial[a.Location], 0})
	}
	return first
}

// timestamps returns those that occur in x, latest first.
func (x Execution) timestamps() []int {
	times := []int{0}
	for _, a := range slices.Concat(x.Threads...) {
		times = append(times, a.Timestamp)
	}
	slices.Sort(times)
	slices.Reverse(times)
	return slices.Compact(times)
}
