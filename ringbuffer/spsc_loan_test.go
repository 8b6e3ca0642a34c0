package ringbuffer

import (
	"testing"

	"github.com/fenced-go/fenced/internal/expect"
	"github.com/fenced-go/fenced/mem"
)

func TestSPSCLendsItsOwnSlots(t *testing.T) {
	if mem.Checked {
		t.Skip("a checked build lends stand-ins")
	}
	p, c := NewSPSC[int](4)
	reserved := p.TryReserve(2)
	expect.Equal(t, "Commit", p.Commit(2), nil)
	peeked := c.TryPeek(1)
	expect.Equal(t, "the slot peeked at", &peeked[0], &reserved[0])
	expect.Equal(t, "room to append to the loans", [2]int{cap(reserved), cap(peeked)}, [2]int{2, 1})
}

func TestSPSCAnEndedLoanLeavesLaterItemsAlone(t *testing.T) {
	p, c := NewSPSC[string](2)
	p.TryReserve(2)
	p.TryPush("kept")
	expect.Equal(t, "Commit", p.Commit(0), nil)
	item, _ := c.TryPop()
	expect.Equal(t, "TryPop", item, "kept")
}

func TestSPSCCommitAfterClose(t *testing.T) {
	p, c := NewSPSC[int](2)
	p.TryReserve(1)
	p.Close()
	expect.Equal(t, "Commit", p.Commit(1), ErrClosed)
	expect.Equal(t, "TryPop", pop(c), result{})
}

func TestMisuseOfSPSCLoansPanics(t *testing.T) {
	for cause, misuse := range map[string]func(*Producer[int], *Consumer[int]){
		"limit 0 is not positive":          func(p *Producer[int], _ *Consumer[int]) { p.TryReserve(0) },
		"limit -1 is not positive":         func(_ *Producer[int], c *Consumer[int]) { c.TryPeek(-1) },
		"Commit(1) with 0 slots on loan":   func(p *Producer[int], _ *Consumer[int]) { p.TryReserve(2); _ = p.Commit(1); _ = p.Commit(1) },
		"Commit(3) with 2 slots on loan":   func(p *Producer[int], _ *Consumer[int]) { p.TryReserve(2); _ = p.Commit(3) },
		"Commit after another call":        func(p *Producer[int], _ *Consumer[int]) { p.TryReserve(2); p.TryPush(1); _ = p.Commit(1) },
		"Discard(1) with 0 slots on loan":  func(_ *Producer[int], c *Consumer[int]) { c.Discard(1) },
		"Discard(-1) with 2 slots on loan": func(_ *Producer[int], c *Consumer[int]) { c.TryPeek(2); c.Discard(-1) },
		"Discard after another call":       func(_ *Producer[int], c *Consumer[int]) { c.TryPeek(2); c.TryPop(); c.Discard(1) },
	} {
		p, c := NewSPSC[int](8)
		p.TryPushBatch([]int{1, 2, 3})
		expect.Panic(t, cause, func() { misuse(p, c) })
	}
}
