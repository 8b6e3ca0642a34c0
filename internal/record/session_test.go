//go:build fenced

package record_test

import (
	"bytes"
	"errors"
	"io"
	"testing"

	"github.com/fenced-go/fenced/internal/arch"
	"github.com/fenced-go/fenced/internal/record"
	"github.com/fenced-go/fenced/internal/trace"
	"github.com/fenced-go/fenced/mem"
)

func TestOneRecordingAtATime(t *testing.T) {
	earlier, err := record.Start(io.Discard)
	check(t, err)
	check(t, earlier.Stop(""))
	expect(t, recorded(t, func() {
		var refused bytes.Buffer
		if _, err := record.Start(&refused); !errors.Is(err, record.ErrBusy) || refused.Len() > 0 {
			t.Errorf("a second Start gives %v, and writes %q", err, &refused)
		}
		check(t, earlier.Stop(""))
		mem.Fence(mem.Acquire)
	}), "fence ord:acq")
}

func TestNothingFollowsStop(t *testing.T) {
	var file bytes.Buffer
	session, err := record.Start(&file)
	check(t, err)
	var b box
	b.Do(func() { check(t, session.Stop("a reason")) })
	b.Add(1)
	if header := trace.AppendHeader(nil, arch.Backend); !bytes.HasPrefix(file.Bytes(), header) {
		t.Errorf("the trace starts %.80q, want %q", &file, header)
	}
	expect(t, parse(t, &file),
		"object id:1 name:box", "atomic id:2 val:0 of:1 name:count", "call id:1 name:Do", "end name:a reason")
}

// failing refuses one write, and would take the ones after it.
type failing struct{ writes, failsAt int }

var errFull = errors.New("the disk is full")

func (w *failing) Write(line []byte) (int, error) {
	if w.writes++; w.writes == w.failsAt {
		return 0, errFull
	}
	return len(line), nil
}

func TestWriteErrorEndsTheTrace(t *testing.T) {
	for failsAt := 1; failsAt <= 5; failsAt++ {
		output := failing{failsAt: failsAt}
		session, err := record.Start(&output)
		check(t, err)
		var x mem.Int64
		sum := x.Add(2, mem.Relaxed)
		if err := session.Stop(""); !errors.Is(err, errFull) || output.writes != failsAt || sum != 2 {
			t.Errorf("write %d failed: got %v after %d writes, and the sum %d", failsAt, err, output.writes, sum)
		}
	}
}

func BenchmarkRecordedOperation(b *testing.B) {
	session, err := record.Start(io.Discard)
	if err != nil {
		b.Fatal(err)
	}
	var counter box
	for b.Loop() {
		counter.Add(1)
	}
	if err := session.Stop(""); err != nil {
		b.Fatal(err)
	}
}
