// Package orders must fail to compile on the marked lines, and on no other.
package orders

import "github.com/fenced-go/fenced/mem"

func accesses(n *mem.Uint64, b *mem.Bool, p *mem.Pointer[int], unknown mem.Order) {
	n.Load(mem.Relaxed)
	n.Load(mem.Acquire)
	n.Load(mem.SeqCst)
	n.Load(mem.Release) // refused
	n.Load(mem.AcqRel)  // refused
	n.Load(unknown)     // refused
	n.Load(0)           // refused
	b.Load(mem.Release) // refused
	p.Load(mem.Release) // refused

	n.Store(1, mem.Relaxed)
	n.Store(1, mem.Release)
	n.Store(1, mem.SeqCst)
	n.Store(1, mem.Acquire)    // refused
	n.Store(1, mem.AcqRel)     // refused
	b.Store(true, mem.Acquire) // refused
	p.Store(nil, mem.Acquire)  // refused

	n.Add(1, unknown)
	n.Add(1, mem.Acquire|mem.Release) // refused

	n.CompareAndSwap(0, 1, mem.AcqRel, mem.Acquire)
	n.CompareAndSwap(0, 1, mem.AcqRel, mem.Release) // refused
	n.CompareAndSwap(0, 1, mem.AcqRel, mem.AcqRel)  // refused

	mem.Fence(mem.Acquire)
	mem.Fence(mem.Release)
	mem.Fence(mem.AcqRel)
	mem.Fence(mem.SeqCst)
	mem.Fence(mem.Relaxed) // refused
}
