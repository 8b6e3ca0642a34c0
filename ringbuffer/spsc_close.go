package ringbuffer

import (
	"github.com/fenced-go/fenced/internal/wake"
	"github.com/fenced-go/fenced/mem"
)

// A push can find the ring open, and publish only after the consumer has found it
// closed and empty. So the producer looks at closed again after it publishes, and
// the consumer at tail after it sees closed, each behind a fence: at least one of
// them notices the other. The first to set the verdict decides.
const (
	undecided uint32 = iota
	kept             // by the producer: all that it has published counts
	drained          // by the consumer: it pops no more
)

// Close makes later pushes fail, and wakes both ends. The consumer can still pop
// every item that was accepted, and then gets [ErrClosed]. Any goroutine may call
// Close, at any time and more than once. A push in progress either succeeds, and
// its item can be popped, or fails, and its item never is.
//
// Close synchronizes before a call that fails because of it. It waits for neither
// end.
//
//	{□Ring} p.Close() {closed ⊒ 1}
func (p *Producer[T]) Close() {
	r := p.ring
	if mem.Checked {
		defer mem.Begin(r, specName, "Close").End()
	}
	// Release: hands over what the caller has done, such as noting why it closes.
	r.closed.Store(true, mem.Release)
	r.producer.Wake()
	r.consumer.Wake()
}

func (r *spsc[T]) isClosed() bool {
	// Acquire: receives what was done before Close.
	return r.closed.Load(mem.Acquire)
}

// keep reports whether a push counts that published tail and then saw the ring
// closed. Its fence lends the update a release, so the consumer will see tail.
func (r *spsc[T]) keep(tail uint64) bool {
	// Acquire: receives the consumer's last head, to tell if it popped this push.
	return r.verdict.CompareAndSwap(undecided, kept, mem.Relaxed, mem.Acquire) || r.head.Load(mem.Relaxed) == tail
}

// lookForLastItems returns how many items a closed ring has. It makes at most two
// rounds.
func (r *spsc[T]) lookForLastItems(head uint64) uint64 {
	for {
		// Acquire: receives the tail of a push that was kept.
		verdict := r.verdict.Load(mem.Acquire)
		switch verdict {
		case drained:
			return 0
		case undecided:
			// This also lends the update below a release, of head.
			wake.HeavyFence()
		}
		if tail := r.lookAtTail(); tail != head || verdict == kept {
			return tail - head
		}
		r.verdict.CompareAndSwap(undecided, drained, mem.Relaxed, mem.Relaxed)
	}
}
