package faa

import (
	"testing"
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
)

func TestStripesAreACacheLineApart(t *testing.T) {
	if mem.Checked {
		t.Skip("checked stripes have no padding")
	}
	s := newStripes(2, nil)
	if gap := uintptr(unsafe.Pointer(&s.words[spacing()])) - uintptr(unsafe.Pointer(&s.words[0])); gap < unsafe.Sizeof(cpu.CacheLinePad{}) {
		t.Errorf("stripes are %d bytes apart", gap)
	}
}

func TestPresetStripesDoubleAndKeepTheirSums(t *testing.T) {
	var c Counter
	var s *stripes
	arrays := 0
	for processor := range 1000 {
		if s == nil || processor >= s.count.Get() {
			s = c.grow(s, processor)
			arrays++
		}
		s.words[processor*spacing()].Store(1, mem.Relaxed)
	}
	expect.Equal(t, "Load", c.Load(), 1000)
	if arrays > 11 {
		t.Errorf("1000 processors took %d arrays", arrays)
	}
	expect.Equal(t, "the stripes of a goroutine that grows too late", c.grow(nil, 0), s)
}
