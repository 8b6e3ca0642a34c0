package main

import (
	"fmt"
	"hash/crc32"
	"math/rand/v2"
)

const (
	linesPerChunk = 16
	wordsPerLine  = 5
)

var routes = [...]string{"/", "/login", "/search", "/cart", "/checkout"}

// serverLog stands in for a file. It makes up the same log on every run, and
// keeps its own account of it to test the pipeline against.
type serverLog struct {
	random  *rand.Rand
	written summary
}

func newServerLog() *serverLog { return &serverLog{random: rand.New(rand.NewPCG(1, 2))} }

// appendChunk appends the next whole lines of the log to buffer.
func (l *serverLog) appendChunk(buffer []byte) []byte {
	start := len(buffer)
	for range linesPerChunk {
		// The least of three draws makes errors the rarest.
		kinds := len(severities)
		severity := min(l.random.IntN(kinds), l.random.IntN(kinds), l.random.IntN(kinds))
		buffer = fmt.Appendf(buffer, "%s request=%d GET %s %dms\n",
			severities[severity], l.written.lines, routes[l.random.IntN(len(routes))], l.random.IntN(500))
		l.written.bySeverity[severity]++
		l.written.lines++
		l.written.words += wordsPerLine
	}
	l.written.chunks++
	l.written.bytes += int64(len(buffer) - start)
	l.written.checksum = crc32.Update(l.written.checksum, crc32.IEEETable, buffer[start:])
	return buffer
}
