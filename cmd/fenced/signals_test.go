//go:build unix && !fenced && !race && !purego

package main

import (
	"bytes"
	"os"
	"sync"
	"syscall"
	"testing"
	"time"
)

// startUntilWaiting returns when the child has said that it is waiting. The
// command leads a process group, as it does in a terminal.
func (i *invocation) startUntilWaiting() *invocation {
	i.t.Helper()
	watcher := &waitingWatcher{output: &i.stdout, seen: make(chan struct{})}
	i.Stdout = watcher
	i.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	must(i.t, i.Start())
	select {
	case <-watcher.seen:
	case <-time.After(5 * time.Minute):
		i.t.Fatal("the child never started")
	}
	return i
}

type waitingWatcher struct {
	output *bytes.Buffer
	seen   chan struct{}
	once   sync.Once
}

func (w *waitingWatcher) Write(text []byte) (int, error) {
	n, err := w.output.Write(text)
	if bytes.Contains(w.output.Bytes(), []byte("waiting\n")) {
		w.once.Do(func() { close(w.seen) })
	}
	return n, err
}

func TestTerminationStopsTheProgramAndStillChecks(t *testing.T) {
	run := fenced(t, "run", program, "race", "wait").startUntilWaiting()
	must(t, run.Process.Signal(syscall.SIGTERM))
	run.exits(1).prints("data-race", "signal: terminated")

	run = fenced(t, "test", "-v", suite+"waiting").startUntilWaiting()
	must(t, run.Process.Signal(syscall.SIGTERM))
	run.exits(3).prints("(faa 1)", "signal: terminated")
}

func TestSignalToTheWholeGroupCountsOnce(t *testing.T) {
	for _, args := range [][]string{{"run", program, "wait"}, {"test", "-v", suite + "waiting"}} {
		run := fenced(t, args...).startUntilWaiting()
		must(t, syscall.Kill(-run.Process.Pid, syscall.SIGINT))
		run.exits(3).prints("(faa 1)", "signal: ")
	}
}

func TestClosedOutputLeavesNoFiles(t *testing.T) {
	reader, writer, err := os.Pipe()
	must(t, err)
	must(t, reader.Close())
	run := fenced(t, "run", program)
	run.Stdout = writer
	run.exits(2).warns("cannot print the report")
	must(t, writer.Close())
}

func TestTestKeepsTheUsersExec(t *testing.T) {
	fenced(t, "test", "-exec", "env", suite+"holds").exits(0).prints(suitePath + "holds: holds")
	fenced(t, "test", "-exec", "false", suite+"holds").exits(1)
}
