package main

import (
	"errors"
	"os"
	"os/exec"
	"time"
)

const (
	// A terminal sends Ctrl-C to the child as well, and many programs take a
	// second one as an order to skip their clean-up. So it is passed on late.
	interruptDelay = time.Second
	// How long a child has to stop after a signal. The go command gets longer,
	// since it waits for test binaries that have a programGrace of their own.
	programGrace = 10 * time.Second
	goGrace      = programGrace + 5*time.Second
)

// ending is how a child process ended.
type ending struct {
	// Failure is empty after exit status 0, and otherwise says what happened.
	Failure string
	// Interrupted is set if this process was asked to stop meanwhile.
	Interrupted bool
}

// supervise runs child to its end. The first signal is passed on; the child is
// killed at the second, or when grace has passed.
func supervise(child *exec.Cmd, signals <-chan os.Signal, grace time.Duration) (ending, error) {
	if err := child.Start(); err != nil {
		return ending{}, err
	}
	exited := make(chan error, 1)
	go func() { exited <- child.Wait() }()

	var first os.Signal
	var forward, kill <-chan time.Time
	for {
		select {
		case err := <-exited:
			end := ending{Interrupted: first != nil || signalArrives(child.ProcessState, signals)}
			if exit, ok := errors.AsType[*exec.ExitError](err); ok {
				end.Failure, err = exit.String(), nil
			} else if errors.Is(err, exec.ErrWaitDelay) {
				err = nil
			}
			return end, err
		case received := <-signals:
			switch {
			case first != nil:
				kill = time.After(0)
			case received == os.Interrupt:
				first, forward, kill = received, time.After(interruptDelay), time.After(grace)
			default:
				first, forward, kill = received, time.After(0), time.After(grace)
			}
		case <-forward:
			// Windows cannot send signals.
			if child.Process.Signal(first) != nil {
				kill = time.After(0)
			}
		case <-kill:
			_ = child.Process.Kill() // fails only if the child has ended
		}
	}
}

// signalArrives takes our copy of a signal that reached the child first. Left
// in the channel, it would pass for a second one, and stop the replay.
func signalArrives(child *os.ProcessState, signals <-chan os.Signal) bool {
	patience := 100 * time.Millisecond
	if child != nil && child.Success() {
		patience = 5 * time.Millisecond
	}
	select {
	case <-signals:
		return true
	case <-time.After(patience):
		return false
	}
}
