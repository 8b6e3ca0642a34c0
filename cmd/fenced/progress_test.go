package main

import (
	"strings"
	"testing"
	"time"
)

func TestProgressShowsOnlyAfterATickAndIsErased(t *testing.T) {
	var terminal strings.Builder
	ticks := make(chan time.Time)
	startProgress(&terminal, ticks).stop()
	if terminal.Len() > 0 {
		t.Errorf("short work printed %q", &terminal)
	}

	shown := startProgress(&terminal, ticks)
	shown.events.Store(2_500_000)
	ticks <- time.Time{}
	shown.stop()
	const line = "fenced: replayed 2.5M events"
	if want := "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\r"; terminal.String() != want {
		t.Errorf("got %q, want %q", &terminal, want)
	}
}
