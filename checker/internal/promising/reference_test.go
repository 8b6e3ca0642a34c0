package promising

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/fenced-go/fenced/spec/slr"
)

// reference is the machine rule by rule, with none of the search's short cuts.
// A thread may promise any value anywhere at any time, every thread is certified
// after every step, and a new timestamp is the midpoint of a gap.
type reference struct {
	threads [3]referenceThread
	memory  []referenceMessage // by location, then by time
}

type referenceView [2]int64

type referenceThread struct {
	commands []command
	r        int64
	view     referenceView
	history  []referenceAccess
}

type referenceAccess struct {
	kind     slr.Kind
	location int
	time     int64
}

type referenceMessage struct {
	location    int
	time, value int64
	view        referenceView
	promiser    int // or nobody
}

const nobody = -1

// gaps returns an unused timestamp after each message of a location.
func (m reference) gaps(location int) (times []int64) {
	for i, before := range m.memory {
		after := int64(1) << 40
		if i+1 < len(m.memory) && m.memory[i+1].location == location {
			after = m.memory[i+1].time
		}
		if before.location == location {
			times = append(times, (before.time+after)/2)
		}
	}
	return times
}

func (m reference) with(added referenceMessage) reference {
	m.memory = append(slices.Clone(m.memory), added)
	slices.SortFunc(m.memory, func(a, b referenceMessage) int { return cmp.Or(a.location-b.location, cmp.Compare(a.time, b.time)) })
	return m
}

func (m reference) after(t int, accessed referenceMessage) reference {
	me := &m.threads[t]
	c := me.commands[0]
	me.view[c.location] = accessed.time
	if c.loads() {
		me.r = accessed.value
	}
	if c.kind == slr.LoadAcquire {
		me.view = referenceView{max(me.view[0], accessed.view[0]), max(me.view[1], accessed.view[1])}
	}
	me.history = append(slices.Clip(me.history), referenceAccess{c.kind, c.location, accessed.time})
	me.commands = me.commands[skip(me.commands, 1, me.r):]
	return m
}

func (m reference) steps(t int) (next []reference) {
	me := m.threads[t]
	if len(me.commands) == 0 {
		return nil
	}
	c := me.commands[0]
	seen, value := me.view[c.location], c.operand.value(me.r)
	for i, old := range m.memory {
		switch {
		case old.location != c.location:
		case c.loads() && old.time >= seen:
			next = append(next, m.after(t, old))
		case c.kind == slr.StoreRelease && old.promiser == t:
			return nil
		case c.kind == slr.Store && old.promiser == t && old.time > seen && old.value == value:
			fulfilled := m.after(t, old)
			fulfilled.memory = slices.Clone(m.memory)
			fulfilled.memory[i].promiser = nobody
			next = append(next, fulfilled)
		}
	}
	for _, time := range m.gaps(c.location) {
		if !c.loads() && time > seen {
			written := referenceMessage{location: c.location, time: time, value: value, promiser: nobody}
			moved := m.after(t, written)
			if c.kind == slr.StoreRelease {
				written.view = moved.threads[t].view
			}
			next = append(next, moved.with(written))
		}
	}
	return next
}

func (m reference) promises(t int) (next []reference) {
	for location := range sketchLocations {
		for _, time := range m.gaps(location) {
			for value := range int64(sketchValues) {
				next = append(next, m.with(referenceMessage{location: location, time: time, value: value, promiser: t}))
			}
		}
	}
	return next
}

func (m reference) certified(t int) bool {
	return !slices.ContainsFunc(m.memory, func(old referenceMessage) bool { return old.promiser == t }) ||
		slices.ContainsFunc(m.steps(t), func(next reference) bool { return next.certified(t) })
}

func (m reference) index(a referenceAccess) int {
	return slices.IndexFunc(m.memory, func(old referenceMessage) bool { return old.location == a.location && old.time == a.time })
}

// accesses numbers the timestamps of each location from 0.
func (m reference) accesses() [][]slr.Access {
	threads := make([][]slr.Access, len(m.threads))
	for t, me := range m.threads {
		for _, a := range me.history {
			rank := m.index(a) - m.index(referenceAccess{location: a.location})
			threads[t] = append(threads[t], slr.Access{Kind: a.kind, Location: sketchLocations[a.location], Value: m.memory[m.index(a)].value, Timestamp: rank})
		}
	}
	return threads
}

// key leaves out the views, which follow from the accesses.
func (m reference) key() string {
	var key []byte
	for _, me := range m.threads {
		for _, a := range me.history {
			key = append(key, byte(m.index(a)))
		}
		key = append(key, '|')
	}
	for _, old := range m.memory {
		key = append(key, byte(old.location), byte(old.value), byte(old.promiser))
	}
	return string(key)
}

func (p sketch) underReference() []string {
	visited, ends := map[string]bool{}, map[string]bool{}
	var visit func(m reference)
	visit = func(m reference) {
		key := m.key()
		if visited[key] {
			return
		}
		if visited[key] = true; !m.certified(0) || !m.certified(1) || !m.certified(2) {
			return
		}
		remaining := 0
		for t := range p {
			remaining += len(m.threads[t].commands)
			for _, next := range append(m.steps(t), m.promises(t)...) {
				visit(next)
			}
		}
		if remaining == 0 {
			ends[fmt.Sprint(m.accesses()[:len(p)])] = true
		}
	}
	start := reference{memory: []referenceMessage{{location: 0, promiser: nobody}, {location: 1, promiser: nobody}}}
	for t := range p {
		start.threads[t].commands = p[t]
	}
	visit(start)
	return slices.Sorted(maps.Keys(ends))
}

func TestAgreesWithTheReferenceMachine(t *testing.T) {
	weaker := 0
	check := func(p sketch) {
		want := p.underReference()
		p.expectSame(t, p.explored(t, true), want)
		if len(want) > len(p.underRC11()) {
			weaker++
		}
	}
	eachSketch(60, 5, mixedKinds, check)
	eachSketch(10, 6, mixedKinds, check)
	if weaker < 5 {
		t.Errorf("promises added executions to only %d programs", weaker)
	}
}
