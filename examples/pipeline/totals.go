package main

import (
	"bytes"
	"hash/crc32"

	"github.com/fenced-go/fenced/faa"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/spinlock"
)

// totals is what the stages have found so far. Each add method is one stage.
type totals struct {
	chunks, bytes, lines, words faa.Int64

	lock spinlock.Mutex
	// A Cell, unlike a plain field, lets the checker see that lock guards it.
	guarded mem.Cell[summary]
}

func newTotals() *totals {
	t := new(totals)
	// The checker cannot see the go statements that follow, but it sees the lock.
	t.lock.Lock()
	defer t.lock.Unlock()
	t.guarded.Set(summary{})
	return t
}

func (t *totals) addChecksum(text []byte) {
	t.bytes.Add(int64(len(text)))
	t.update(func(s *summary) { s.checksum = crc32.Update(s.checksum, crc32.IEEETable, text) })
}

func (t *totals) addWords(text []byte) {
	var words int64
	for range bytes.FieldsSeq(text) {
		words++
	}
	t.words.Add(words)
	t.lines.Add(int64(bytes.Count(text, []byte("\n"))))
}

func (t *totals) addSeverities(text []byte) {
	var found [len(severities)]int64
	for line := range bytes.Lines(text) {
		first, _, _ := bytes.Cut(line, []byte(" "))
		for i, name := range severities {
			if string(first) == name {
				found[i]++
			}
		}
	}
	t.update(func(s *summary) {
		for i, count := range found {
			s.bySeverity[i] += count
		}
	})
}

func (t *totals) update(change func(*summary)) {
	t.lock.Lock()
	defer t.lock.Unlock()
	s := t.guarded.Get()
	change(&s)
	t.guarded.Set(s)
}

func (t *totals) summary() summary {
	t.lock.Lock()
	s := t.guarded.Get()
	t.lock.Unlock()
	s.chunks, s.bytes, s.lines, s.words = t.chunks.Load(), t.bytes.Load(), t.lines.Load(), t.words.Load()
	return s
}
