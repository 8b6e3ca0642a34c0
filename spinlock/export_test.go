package spinlock

import "github.com/fenced-go/fenced/mem"

// TicketSetSpan is the length of queue at which LockContext waits to draw.
const TicketSetSpan = ticketSetSpan

// TicketFrom returns a free lock whose next ticket is first.
func TicketFrom(first uint64) *Ticket {
	t := new(Ticket)
	t.next.Store(first, mem.Relaxed)
	t.serving.Store(first, mem.Relaxed)
	return t
}
