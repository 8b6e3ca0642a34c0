package main

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/trace"
)

func TestASignalStopsEveryLaterReplay(t *testing.T) {
	path := filepath.Join(t.TempDir(), "trace")
	if err := os.WriteFile(path, trace.Append(trace.AppendHeader(nil, ""), &event.Event{Kind: event.End}), 0o666); err != nil {
		t.Fatal(err)
	}
	signals := make(chan os.Signal, 1)
	signals <- os.Interrupt
	stop := &stopRequest{signals: signals}
	for range 2 {
		report, err := new(settings).replayRecording(&recording{Trace: path}, stop)
		if err != nil {
			t.Fatal(err)
		}
		if report.Verdict != checker.Undecided || report.Complete || !slices.Contains(report.Gaps, "the replay was interrupted") {
			t.Errorf("got %v", report)
		}
	}
}
