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
	defer s.hold(at)()

	movers := at.movers()
	if len(movers) == 0 {
		s.finish(at)
	}
	for _, t := range movers {
		for next := range at.steps(t) {
			if s.stopped() {
				return
			}
			if s.consistent(next, t) {
				s.visit(next)
			}
		}
		if s.promises {
			s.promise(at, t)
		}
	}
}

// movers returns the threads whose steps are worth trying. Those with only loads
// left go last, one after another: a load affects no other thread, and the
// message that it would read now is still there later.
func (s *state) movers() []int {
	var writers, firstReader []int
	for t := range s.threads {
		switch i := s.threads[t].next(); {
		case i == nil:
		case i.ahead.store:
			writers = append(writers, t)
		case firstReader == nil:
			firstReader = []int{t}
		}
	}
	if writers == nil {
		return firstReader
	}
	return writers
}

// promise visits the states in which t has made one more promise.
func (s *search) promise(at *state, t int) {
	me := &at.threads[t]
	// With no load in the way, it can make the stores now instead.
	if !me.next().ahead.loadThenRelaxedStore {
		return
	}
	for _, w := range s.prospect(at.alone(t)).writes {
		if !at.awaited(w.location, t) {
			continue
		}
		for time := me.view[w.location] + 1; time <= len(at.memory[w.location]) && !s.stopped(); time++ {
			if next := at.inserted(w.location, time, message{value: w.value, promiser: me.code}); s.consistent(next, t) {
				s.visit(next)
			}
		}
	}
}

// awaited reports whether a thread other than t may still load from a location
// and then store. If none may, a promise there only binds its maker.
//
// It is not enough to promise just before such a load. The other thread may need
// the message earlier, to certify a promise of its own, and then never read it.
func (s *state) awaited(location, t int) bool {
	for u, other := range s.threads {
		if last, found := other.code.lastLoadBeforeStore[location]; found && u != t && other.counter <= last {
			return true
		}
	}
	return false
}
