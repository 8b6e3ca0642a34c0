package main

import "fmt"

var severities = [...]string{"INFO", "WARN", "ERROR"}

// summary describes a log.
type summary struct {
	chunks, bytes, lines, words int64
	checksum                    uint32 // depends on the order of the chunks
	bySeverity                  [len(severities)]int64
}

func (s summary) String() string {
	text := fmt.Appendf(nil, "%d chunks, %d bytes, %d lines, %d words, crc32 %08x",
		s.chunks, s.bytes, s.lines, s.words, s.checksum)
	for i, name := range severities {
		text = fmt.Appendf(text, "\n%-5s %d", name, s.bySeverity[i])
	}
	return string(text)
}
