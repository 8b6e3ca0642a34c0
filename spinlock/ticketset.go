package spinlock

// ticketSetSpan is how many consecutive tickets a ticketSet can tell apart.
const ticketSetSpan = 32

// ticketSet fits a set of nearby tickets in one word. The high half is the latest
// member, modulo 2³², and bit i of the low half stands for the ticket i
// before it. Because the word names its tickets, a stale copy is never taken to
// speak of later ones. The empty set is 0.
type ticketSet uint64

func (s ticketSet) latest() uint32 { return uint32(s >> 32) }

func (s ticketSet) members() uint32 { return uint32(s) }

// bit is 0 for a ticket outside the span.
func (s ticketSet) bit(ticket uint64) uint32 { return 1 << (s.latest() - uint32(ticket)) }

func (s ticketSet) has(ticket uint64) bool { return s.members()&s.bit(ticket) != 0 }

// with needs ticket to be less than ticketSetSpan from every member.
func (s ticketSet) with(ticket uint64) ticketSet {
	if s != 0 && s.bit(ticket) != 0 {
		return s | ticketSet(s.bit(ticket))
	}
	return ticketSet(ticket<<32) | ticketSet(s.members()<<(uint32(ticket)-s.latest())|1)
}

// without needs ticket to be the earliest member.
func (s ticketSet) without(ticket uint64) ticketSet {
	if s &^= ticketSet(s.bit(ticket)); s.members() == 0 {
		return 0
	}
	return s
}
