// Pipeline summarizes a server's log in chunks, using all four primitives.
//
// A reader fills pooled buffers and shares each, through arc, with three stages
// that it feeds over rings. Whichever stage finishes last returns the buffer to
// the pool. The totals are in faa counters and under a spinlock.
//
//	reader ─┬─ ring ─ checksum ─────┐
//	        ├─ ring ─ lines, words ─┼─ totals
//	        └─ ring ─ severities ───┘
//
// To record it and check the run against the specs:
//
//	fenced run ./examples/pipeline [-chunks N]
package main

import (
	"flag"
	"fmt"
	"io"
	"os"
)

func main() {
	chunks := flag.Int("chunks", 2000, "how many chunks of log to process")
	flag.Parse()
	if *chunks < 0 || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(os.Stdout, *chunks); err != nil {
		fmt.Fprintln(os.Stderr, "pipeline:", err)
		os.Exit(1)
	}
}

// run prints the summary, once it agrees with what the log is known to hold.
func run(out io.Writer, chunks int) error {
	log := newServerLog()
	got := summarize(chunks, log.appendChunk)
	if got != log.written {
		return fmt.Errorf("the stages found\n%v\nbut the log holds\n%v", got, log.written)
	}
	_, err := fmt.Fprintln(out, got)
	return err
}
