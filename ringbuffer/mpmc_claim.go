package ringbuffer

import (
	"github.com/fenced-go/fenced/internal/arch"
	"github.com/fenced-go/fenced/internal/backoff"
	"github.com/fenced-go/fenced/mem"
)

// claim takes n positions for a side, as many as there are up to want, once their
// slots are ready.
func (q *MPMC[T]) claim(side mpmcSide, want int) (first uint64, n int, outcome mpmcOutcome) {
	own, _ := q.ends(side)
	for pace := (backoff.Backoff{}); ; pace.Wait() {
		first, available, closed := q.survey(side)
		switch n = min(want, available); {
		case n == 0 && closed:
			return 0, 0, mpmcClosed
		case n == 0:
			return 0, 0, mpmcBlocked
		}
		end, ready := first, 0
		for ; ready < n && q.isTurn(end, side); ready++ {
			end = q.next(end)
		}
		// SeqCst: puts the claim in one order with survey's loads, and before wake's.
		if ready == n && own.CompareAndSwap(first, end, mem.SeqCst, mem.Relaxed) {
			return first, n, mpmcMoved
		}
	}
}

// survey returns a side's position, and how many it could claim from there. The
// side's own end is read first, so that the count is never less than the truth at
// the second load.
func (q *MPMC[T]) survey(side mpmcSide) (first uint64, available int, closed bool) {
	own, opposite := q.ends(side)
	// SeqCst: sees every claim and Close that is earlier in the one order, so that
	// "full" and "empty" are true, and a sleeper misses no one who missed it.
	first = own.Load(mem.SeqCst)
	limit := opposite.Load(mem.SeqCst)
	closed = (first|limit)&q.closedBit() != 0
	if side == mpmcPush {
		if closed {
			return first, 0, true
		}
		limit += q.lap
	}
	return first, q.distance(first, limit), closed
}

func (q *MPMC[T]) ends(side mpmcSide) (own, opposite *mem.Uint64) {
	if q.capacity == 0 {
		panic("ringbuffer: an MPMC must come from NewMPMC")
	}
	if side == mpmcPush {
		return &q.tail, &q.head
	}
	return &q.head, &q.tail
}

// isTurn reports whether a position's slot is ready for a side.
func (q *MPMC[T]) isTurn(at uint64, side mpmcSide) bool {
	// Acquire: receives the slot from the side that had it last.
	return q.slots[at&q.indexMask].stamp.Load(mem.Acquire) == at&^q.indexMask+side
}

const (
	// mpmcGlance is about as many pauses as another core's push or pop takes.
	mpmcGlance = 2
	// mpmcHeadStart is a few microseconds of pauses.
	mpmcHeadStart = 256
)

// standBack is for a call that has failed to claim a position. It gives a head start
// to a core that is streaming through the same cache lines: side by side, each would
// miss the cache on every item. A ring that is full, empty, idle or too small to get
// ahead in causes no such wait.
func (q *MPMC[T]) standBack(side mpmcSide, tried uint64) {
	pauses := uint32(min(mpmcHeadStart, q.capacity/4))
	lastSlot := tried&q.indexMask+1 == q.capacity
	// Pacing would only fill a trace with loads.
	if mem.Checked || lastSlot || pauses <= mpmcGlance {
		return
	}
	first, available, _ := q.survey(side)
	if available == 0 {
		return
	}
	arch.Pause(mpmcGlance)
	if firstNow, availableNow, _ := q.survey(side); firstNow != first || availableNow != available {
		arch.Pause(pauses)
	}
}
