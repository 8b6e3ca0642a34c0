package ringbuffer

import "github.com/fenced-go/fenced/mem"

// Cap returns the capacity that the ring was made with.
func (p *Producer[T]) Cap() int { return int(p.ring.capacity) }

// Cap returns the capacity that the ring was made with.
func (c *Consumer[T]) Cap() int { return int(c.ring.capacity) }

// Len is [Consumer.Len].
func (p *Producer[T]) Len() int { return p.ring.length() }

// Len returns the number of items in the ring, from 0 to its capacity. While the
// ring is in use that is an estimate, but the consumer can pop at least as many
// as it is told, and the producer of an open ring can push at least the rest. It
// is wait-free and synchronizes with nothing.
//
//	{□Ring} c.Len() {n. 0 ≤ n ≤ capacity}
func (c *Consumer[T]) Len() int { return c.ring.length() }

func (r *spsc[T]) length() (n int) {
	if mem.Checked {
		defer mem.Begin(r, specName, "Len").End(mem.Var(&n))
	}
	if r.verdict.Load(mem.Relaxed) == drained {
		return 0 // tail may count a refused push
	}
	head := r.head.Load(mem.Relaxed)
	// A third goroutine sees the counts at different times, in either order.
	return int(min(max(int64(r.tail.Load(mem.Relaxed)-head), 0), int64(r.capacity)))
}
