package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/fenced-go/fenced/internal/aligned"
)

// progressInterval is also how long a replay runs before any progress shows.
const progressInterval = time.Second

// progress keeps a count on the last line of a terminal.
type progress struct {
	events  aligned.Int64
	done    chan struct{}
	drawing sync.WaitGroup
}

func isTerminal(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

func startProgress(terminal io.Writer, ticks <-chan time.Time) *progress {
	return startCounting(terminal, ticks, "fenced: replayed %.1fM events")
}

// startCounting redraws the line at each tick. Its format takes millions.
func startCounting(terminal io.Writer, ticks <-chan time.Time, format string) *progress {
	p := &progress{done: make(chan struct{})}
	p.drawing.Go(func() {
		width := 0
		for {
			select {
			case <-ticks:
				line := fmt.Sprintf(format, float64(p.events.Load())/1e6)
				width = len(line)
				_, _ = fmt.Fprint(terminal, "\r", line)
			case <-p.done:
				if width > 0 {
					_, _ = fmt.Fprintf(terminal, "\r%*s\r", width, "")
				}
				return
			}
		}
	})
	return p
}

// stop returns once the line is erased.
func (p *progress) stop() {
	close(p.done)
	p.drawing.Wait()
}
