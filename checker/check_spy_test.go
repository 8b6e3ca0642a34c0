package checker_test

import (
	"fmt"
	"runtime"
	"testing"
)

// spyTB collects the failures that Check reports, so that they fail no real test.
type spyTB struct {
	testing.TB
	failures string
	logged   string
	stopped  bool
	panicked any
}

func (s *spyTB) Error(args ...any) { s.failures += fmt.Sprintln(args...) }

func (s *spyTB) Fatal(args ...any) {
	s.Error(args...)
	s.FailNow()
}

func (s *spyTB) FailNow() {
	s.stopped = true
	runtime.Goexit()
}

// spyOn runs test in a goroutine of its own, as package testing does.
func spyOn(t *testing.T, test func(testing.TB)) *spyTB {
	spy, done := &spyTB{TB: t}, make(chan struct{})
	go func() {
		defer close(done)
		defer func() { spy.panicked = recover() }()
		test(spy)
	}()
	<-done
	return spy
}

func (s *spyTB) Failed() bool { return s.failures != "" }

func (s *spyTB) Log(args ...any) { s.logged += fmt.Sprintln(args...) }
