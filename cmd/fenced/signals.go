package main

import (
	"io"
	"os"
	"os/signal"
	"syscall"
)

// catchSignals keeps the signals that ask a process to stop from doing so, and
// delivers them instead. The command can then check what was recorded, and
// remove its files.
func catchSignals() <-chan os.Signal {
	signals := make(chan os.Signal, 2)
	for _, stop := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT} {
		// Under nohup or in the background, the child must go on ignoring it.
		if !signal.Ignored(stop) {
			signal.Notify(signals, stop)
		}
	}
	// A closed pipe, as after "| head", becomes an error from the write.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	return signals
}

// stopRequest remembers a signal, so that it stops every replay still to come.
type stopRequest struct {
	signals <-chan os.Signal
	seen    bool
}

// stoppableReader ends its input at a request to stop. A replay then reports
// what it has found so far, as for any trace that was cut.
type stoppableReader struct {
	input io.Reader
	stop  *stopRequest
}

func (r stoppableReader) Read(buffer []byte) (int, error) {
	select {
	case <-r.stop.signals:
		r.stop.seen = true
	default:
	}
	if r.stop.seen {
		return 0, io.EOF
	}
	return r.input.Read(buffer)
}
