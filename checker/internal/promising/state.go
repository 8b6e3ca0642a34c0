package promising

import (
	"encoding/binary"
	"slices"

	"github.com/fenced-go/fenced/spec/slr"
)

// state is a state of the machine. States share their slices, so a step copies
// each one that it changes.
//
// A message's timestamp is its index. Only the order of timestamps matters, and
// they are dense, so a write may go into any gap and moves the later ones up.
type state struct {
	threads []thread
	memory  [][]message // by location
}

type thread struct {
	local
	view view
	// log is nil unless executions are wanted, since it keeps states apart.
	log []logEntry
}

type logEntry struct {
	kind           slr.Kind
	location, time int
}

type message struct {
	value int64
	// view is the writer's, if it released, and otherwise nil.
	view view
	// promiser is the code of the thread that has yet to write this, or nil.
	promiser *code
}

// view has the latest timestamp seen at each location.
type view []int

func (v view) with(location, time int) view {
	v = slices.Clone(v)
	v[location] = time
	return v
}

// shifted returns v after a message has been put in at a timestamp.
func (v view) shifted(location, time int) view {
	if v == nil || v[location] < time {
		return v
	}
	return v.with(location, v[location]+1)
}

func (p *program) start(logged bool) *state {
	s := &state{}
	for _, value := range p.initial {
		s.memory = append(s.memory, []message{{value: value}})
	}
	bottom := make(view, len(p.initial))
	for _, c := range p.threads {
		t := thread{local: local{code: c, registers: slices.Clone(c.initial)}.settled(), view: bottom}
		if logged {
			t.log = []logEntry{}
		}
		s.threads = append(s.threads, t)
	}
	return s
}

func (s *state) clone() *state { return &state{slices.Clone(s.threads), slices.Clone(s.memory)} }

// inserted returns s with a new message, just before the one now at that time.
func (s *state) inserted(location, time int, m message) *state {
	next := s.clone()
	for l, messages := range s.memory {
		next.memory[l] = slices.Clone(messages)
		for i := range messages {
			next.memory[l][i].view = messages[i].view.shifted(location, time)
		}
	}
	next.memory[location] = slices.Insert(next.memory[location], time, m)
	for i := range next.threads {
		t := &next.threads[i]
		t.view, t.log = t.view.shifted(location, time), slices.Clone(t.log)
		for j, entry := range t.log {
			if entry.location == location && entry.time >= time {
				t.log[j].time++
			}
		}
	}
	return next
}

// appendKey encodes what the future of s depends on, and its logs.
func (s *state) appendKey(key []byte) []byte {
	for _, t := range s.threads {
		key = appendNumbers(key, []int{t.counter, len(t.log)})
		key = appendNumbers(key, t.registers)
		if t.next() != nil {
			key = appendNumbers(key, t.view)
		} else {
			key = append(key, 0)
		}
		for _, entry := range t.log {
			key = append(key, byte(entry.kind))
			key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(entry.location)), uint64(entry.time))
		}
	}
	for _, messages := range s.memory {
		key = binary.AppendUvarint(key, uint64(len(messages)))
		for _, m := range messages {
			promiser := -1
			if m.promiser != nil {
				promiser = m.promiser.number
			}
			key = binary.AppendVarint(binary.AppendVarint(key, m.value), int64(promiser))
			key = appendNumbers(key, m.view)
		}
	}
	return key
}

func appendNumbers[N int | int64](key []byte, numbers []N) []byte {
	key = binary.AppendUvarint(key, uint64(len(numbers)))
	for _, n := range numbers {
		key = binary.AppendVarint(key, int64(n))
	}
	return key
}
