package promising

import (
	"context"

	"github.com/fenced-go/fenced/checker/internal/litmus/syntax"
)

// search is a depth-first walk of the machine's states.
type search struct {
	*program
	budget
	// promises is false only in tests, which compare the rest with RC11.
	promises bool
	logged   bool

	visited   map[string]struct{}
	prospects map[string]prospect
	key       []byte
	finish    func(*state)
}

func newSearch(ctx context.Context) *search {
	return &search{
		budget: budget{ctx: ctx, left: limit}, promises: true,
		visited: map[string]struct{}{}, prospects: map[string]prospect{},
	}
}

// run calls finish once for each state in which all the threads have ended.
func (s *search) run(test *syntax.Test, finish func(*state)) (err error) {
	if s.program, err = compile(test); err != nil {
		return err
	}
	s.finish = finish
	s.visit(s.start(s.logged))
	s.stopped()
	return s.err
}

// visit explores from a state in which every thread is consistent. A step needs
// only its own thread certified again: another thread's new message takes no run
// away, since there is always room beside it. So no visited state is a dead end.
func (s *search) visit(at *state) {
	for _, t := range at.threads {
		if t.fault != nil && s.err == nil {
			s.err = t.fault
		}
	}
	s.key = at.appendKey(s.key[:0])
	if _, found := s.visited[string(s.key)]; found || s.stopped() {
		return
	}
	key := string(s.key)
	s.visited[key] = struct{}{}
	s.charge(len(key) + entryBytes)
	defer s.hold(at, key)()

	ended := true
	for t := range at.threads {
		i := at.threads[t].next()
		if i == nil {
			continue
		}
		ended = false
		for next := range at.steps(t) {
			if s.stopped() {
				return
			}
			if s.consistent(next, t) {
				s.visit(next)
			}
		}
		if s.promises && i.loads() {
			for promiser := range at.threads {
				s.readPromises(at, t, promiser)
			}
		}
	}
	if ended {
		s.finish(at)
	}
}

// readPromises has one thread make a promise, and another read it at once.
//
// That loses no execution. Until it is read a promise only binds its maker, so
// it can be put off until then, or left as an ordinary write if nobody reads it
// early. And a thread with no load before its remaining relaxed stores can make
// them now instead of promising them.
func (s *search) readPromises(at *state, reader, promiser int) {
	if i := at.threads[promiser].next(); promiser == reader || i == nil || !i.loadBeforeStore || s.stopped() {
		return
	}
	location := at.threads[reader].next().location
	seen := max(at.threads[reader].view[location], at.threads[promiser].view[location])
	for _, w := range s.prospect(at.alone(promiser)).writes {
		if w.location != location {
			continue
		}
		for time := seen + 1; time <= len(at.memory[location]) && !s.stopped(); time++ {
			promised := at.inserted(location, time, message{value: w.value, promiser: at.threads[promiser].code})
			if !s.consistent(promised, promiser) {
				continue
			}
			if next := promised.read(reader, time); s.consistent(next, reader) {
				s.visit(next)
			}
		}
	}
}
