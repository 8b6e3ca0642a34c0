//go:build fenced

package record_test

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/record"
	"github.com/fenced-go/fenced/mem"
)

// programVariable turns the test binary into one of programs.
const programVariable = "RECORD_TEST_PROGRAM"

var programs = map[string]func(){
	"panics": func() {
		new(box).Do(func() { panic("inherited: [" + os.Getenv(record.TraceVariable) + "]") })
	},
	"checks itself": func() {
		var shared, unshared mem.Int64
		shared.Store(1, mem.Relaxed)
		unshared.Store(1, mem.Relaxed)
		session, err := record.Start(io.Discard)
		if err != nil {
			panic(err)
		}
		shared.Store(2, mem.Relaxed)
		if err := session.Stop(""); err != nil {
			panic(err)
		}
		record.NotePassed()
		shared.Load(mem.Relaxed)
		unshared.Load(mem.Relaxed)
	},
}

func TestMain(m *testing.M) {
	if program := programs[os.Getenv(programVariable)]; program != nil {
		program()
		return
	}
	m.Run()
}

func run(t *testing.T, program, path string) (output string, status int) {
	t.Helper()
	child := exec.CommandContext(t.Context(), os.Args[0])
	child.Env = append(os.Environ(), programVariable+"="+program, record.TraceVariable+"="+path)
	all, err := child.CombinedOutput()
	if child.ProcessState == nil {
		t.Fatal(err)
	}
	return string(all), child.ProcessState.ExitCode()
}

func parseFile(t *testing.T, path string) []event.Event {
	t.Helper()
	file, err := os.ReadFile(path)
	check(t, err)
	return parse(t, bytes.NewReader(file))
}

func TestPanickingProcessLeavesItsTrace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "trace")
	if output, status := run(t, "panics", path); status != 2 || !strings.HasPrefix(output, "panic: inherited: []\n") {
		t.Errorf("exit status %d, with\n%s", status, output)
	}
	expect(t, parseFile(t, path), "object id:1 name:box", "atomic id:2 val:0 of:1 name:count", "call id:1 name:Do", "unwind")
	if _, err := os.Stat(path + record.PassedSuffix); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("no check passed, but looking for its note gives %v", err)
	}
}

func TestProcessPausesForAnotherRecording(t *testing.T) {
	path := filepath.Join(t.TempDir(), "trace")
	if output, status := run(t, "checks itself", path); status != 0 {
		t.Fatalf("exit status %d, with\n%s", status, output)
	}
	expect(t, parseFile(t, path),
		"atomic id:1 val:0", "write id:1 ord:rlx val:1 w:1",
		"atomic id:2 val:0", "write id:2 ord:rlx val:1 w:1",
		"forget id:1",
		"atomic id:3 val:2", "read id:3 ord:rlx val:2 rf:0",
		"read id:2 ord:rlx val:1 rf:1")
	_, err := os.Stat(path + record.PassedSuffix)
	check(t, err)
}

func TestProcessStopsIfItCannotRecord(t *testing.T) {
	output, status := run(t, "checks itself", filepath.Join(t.TempDir(), "no", "such"))
	if status != 2 || !strings.HasPrefix(output, "fenced: cannot record: ") {
		t.Errorf("exit status %d, with\n%s", status, output)
	}
}
