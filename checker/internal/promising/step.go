package promising

import (
	"iter"
	"slices"

	"github.com/fenced-go/fenced/spec/slr"
)

// steps yields the states that thread t reaches by one access, without a new
// promise and before any certification.
func (s *state) steps(t int) iter.Seq[*state] {
	return func(yield func(*state) bool) {
		i := s.threads[t].next()
		if i == nil || i.kind == slr.StoreRelease && s.owesAt(t, i.location) {
			return
		}
		me, messages := &s.threads[t], s.memory[i.location]
		for time := me.view[i.location]; time < len(messages); time++ {
			if i.loads() {
				if !yield(s.read(t, time)) {
					return
				}
				continue
			}
			if m := messages[time]; m.promiser == me.code && m.value == me.operand && time > me.view[i.location] && !yield(s.fulfil(t, time)) {
				return
			}
			if !yield(s.write(t, time+1)) {
				return
			}
		}
	}
}

func (s *state) read(t, time int) *state {
	next, i := s.clone(), s.threads[t].next()
	next.pass(t, time)
	if seen := next.threads[t].view; i.kind == slr.LoadAcquire {
		for location, released := range s.memory[i.location][time].view {
			seen[location] = max(seen[location], released)
		}
	}
	return next
}

func (s *state) write(t, time int) *state {
	i := s.threads[t].next()
	next := s.inserted(i.location, time, message{value: s.threads[t].operand})
	if next.pass(t, time); i.kind == slr.StoreRelease {
		next.memory[i.location][time].view = next.threads[t].view
	}
	return next
}

func (s *state) fulfil(t, time int) *state {
	next, location := s.clone(), s.threads[t].next().location
	next.memory[location] = slices.Clone(s.memory[location])
	next.memory[location][time].promiser = nil
	next.pass(t, time)
	return next
}

// pass moves t past its next access, which is to the message at that time. It
// leaves t with a view of its own.
func (s *state) pass(t, time int) {
	me := &s.threads[t]
	i := me.next()
	me.view = me.view.with(i.location, time)
	me.local = me.after(s.memory[i.location][time].value)
	if me.log != nil {
		me.log = append(slices.Clip(me.log), logEntry{i.kind, i.location, time})
	}
}

// owesAt reports whether t has an unfulfilled promise at a location.
func (s *state) owesAt(t, location int) bool {
	return slices.ContainsFunc(s.memory[location], func(m message) bool { return m.promiser == s.threads[t].code })
}

func (s *state) owes(t int) bool {
	for location := range s.memory {
		if s.owesAt(t, location) {
			return true
		}
	}
	return false
}
