package record

import (
	"fmt"
	"os"

	"github.com/fenced-go/fenced/internal/spool"
)

// TraceVariable names the environment variable through which the command asks
// a program to record itself. It holds the path of the trace.
const TraceVariable = "FENCED_TRACE"

// PassedSuffix extends the trace's path to a file that exists if the program
// has passed a check of its own, whose events the trace lacks.
const PassedSuffix = ".passed"

var processPath string

// StartFromEnvironment records the whole process if the command asked for that.
// Go runs nothing at exit, so the command ends the trace.
func StartFromEnvironment() {
	processPath = os.Getenv(TraceVariable)
	if processPath == "" {
		return
	}
	// A child process must not write to the same file.
	must(os.Unsetenv(TraceVariable))
	file, err := spool.Create(processPath)
	must(err)
	process, err = Start(fatalWriter{file})
	must(err)
}

// NotePassed tells the command, if it is watching, that a check has passed.
func NotePassed() {
	if processPath != "" {
		must(os.WriteFile(processPath+PassedSuffix, nil, 0o666))
	}
}

// fatalWriter stops the program when the disk is full. If it ran on and exited
// with 0, the command would take a part of the trace for the whole.
type fatalWriter struct{ file *spool.File }

func (w fatalWriter) Write(line []byte) (int, error) {
	must(w.file.WriteLine(line))
	return len(line), nil
}

func must(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "fenced: cannot record:", err)
		os.Exit(2)
	}
}
