package promising

import (
	"encoding/binary"
	"slices"

	"github.com/fenced-go/fenced/spec/slr"
)

// prospect is what a thread can do if it runs alone and makes no more promises.
type prospect struct {
	// certified says that some run fulfils all its promises.
	certified bool
	// writes are the relaxed stores of those runs. A new promise can be certified
	// only if it is one of them.
	writes []write
}

type write struct {
	location int
	value    int64
}

// consistent reports whether t can fulfil its promises on its own.
func (s *search) consistent(at *state, t int) bool {
	return !at.owes(t) || s.prospect(at.alone(t)).certified
}

// alone returns s without the threads other than t.
func (s *state) alone(t int) *state {
	me := s.threads[t]
	me.log = nil
	return &state{[]thread{me}, s.memory}
}

// prospect explores a state with one thread. Many states of the machine look the
// same to one thread, so the answers are kept.
func (s *search) prospect(solo *state) prospect {
	me, owes := &solo.threads[0], solo.owes(0)
	p, i := prospect{certified: !owes}, me.next()
	if i == nil || !i.ahead.relaxedStore || solo.overdue() {
		return p
	}
	s.key = solo.appendSoloKey(s.key[:0])
	if known, found := s.prospects[string(s.key)]; found {
		return known
	}
	key := string(s.key)
	defer s.hold(solo)()
	for next := range solo.steps(0) {
		if s.stopped() {
			return p
		}
		if later := s.prospect(next); later.certified {
			p.certified = true
			p.add(later.writes...)
		}
	}
	if p.certified && i.kind == slr.Store {
		p.add(write{i.location, me.operand})
	}
	s.charge(len(key) + 2*entryBytes + cap(p.writes)*writeBytes)
	s.prospects[key] = p
	return p
}

// overdue reports whether the only thread's view has reached a promise of its
// own, which it then can never fulfil.
func (s *state) overdue() bool {
	me := &s.threads[0]
	for location, messages := range s.memory {
		if slices.ContainsFunc(messages[:me.view[location]+1], func(m message) bool { return m.promiser == me.code }) {
			return true
		}
	}
	return false
}

// appendSoloKey encodes what the only thread can still see: the messages from its
// view on, and not who else has promised them.
func (s *state) appendSoloKey(key []byte) []byte {
	me := &s.threads[0]
	key = appendNumbers(appendNumbers(key, []int{me.code.number, me.counter}), me.registers)
	for location, messages := range s.memory {
		visible := messages[me.view[location]:]
		key = binary.AppendUvarint(key, uint64(len(visible)))
		for _, m := range visible {
			key = binary.AppendVarint(key, m.value)
			for l, time := range m.view {
				if time > me.view[l] {
					key = appendNumbers(append(key, 'v'), []int{l, time - me.view[l]})
				}
			}
			if m.promiser == me.code {
				key = append(key, 'p')
			}
			key = append(key, '.')
		}
	}
	return key
}

func (p *prospect) add(writes ...write) {
	for _, w := range writes {
		if !slices.Contains(p.writes, w) {
			p.writes = append(p.writes, w)
		}
	}
}
