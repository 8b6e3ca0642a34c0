package main

import (
	"fmt"
	"io"
	"os"
	"time"
)

func isTerminal(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

// showProgress keeps a count on the last line of a terminal. Stopping erases it.
func showProgress(terminal io.Writer, s *soak) (stop func()) {
	const width = 60
	start := time.Now()
	stopDrawing := every(time.Second, func() {
		arrived := float64(s.arrived.Load())
		line := fmt.Sprintf("%.1fM items, %.0f%%, in %v", arrived/1e6, 100*arrived/float64(s.items), time.Since(start).Round(time.Second))
		_, _ = fmt.Fprintf(terminal, "\r%-*s", width, line)
	})
	return func() {
		stopDrawing()
		_, _ = fmt.Fprintf(terminal, "\r%*s\r", width, "")
	}
}
