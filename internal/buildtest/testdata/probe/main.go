// Command probe uses mem and the primitives as an importer would. The tests
// read what the compiler makes of it.
package main

import (
	"github.com/fenced-go/fenced/arc"
	"github.com/fenced-go/fenced/faa"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/ringbuffer"
	"github.com/fenced-go/fenced/spinlock"
)

var (
	i32     mem.Int32
	i64     mem.Int64
	u32     mem.Uint32
	u64     mem.Uint64
	flag    mem.Bool
	pointer mem.Pointer[int]
	cell    mem.Cell[int]
	edge    mem.Edge
	mutex   spinlock.Mutex
	counter faa.Int64
	striped faa.Counter
	loaded  uint64
)

func releaseInt32()  { i32.Store(1, mem.Release) }
func releaseInt64()  { i64.Store(1, mem.Release) }
func releaseUint32() { u32.Store(1, mem.Release) }
func releaseUint64() { u64.Store(1, mem.Release) }
func releaseBool()   { flag.Store(true, mem.Release) }
func relaxedUint64() { u64.Store(1, mem.Relaxed) }

func seqCstInt32()  { i32.Store(1, mem.SeqCst) }
func seqCstInt64()  { i64.Store(1, mem.SeqCst) }
func seqCstUint32() { u32.Store(1, mem.SeqCst) }
func seqCstUint64() { u64.Store(1, mem.SeqCst) }
func seqCstBool()   { flag.Store(true, mem.SeqCst) }

func releasePointer() { pointer.Store(nil, mem.Release) }
func seqCstLoad()     { loaded = u64.Load(mem.SeqCst) }
func seqCstFence()    { mem.Fence(mem.SeqCst) }
func fetchAdd()       { loaded = uint64(counter.FetchAdd(1)) }
func unlock()         { mutex.Unlock() }

func weakFences() {
	mem.Fence(mem.Acquire)
	mem.Fence(mem.Release)
	mem.Fence(mem.AcqRel)
}

func otherAccesses() {
	i32.CompareAndSwap(i32.Load(mem.Acquire), i32.Swap(i32.Add(1, mem.Relaxed), mem.AcqRel), mem.Release, mem.Relaxed)
	i64.CompareAndSwap(i64.Load(mem.Acquire), i64.Swap(i64.Add(1, mem.Relaxed), mem.AcqRel), mem.Release, mem.Relaxed)
	u32.CompareAndSwap(u32.Load(mem.Acquire), u32.Swap(u32.Add(1, mem.Relaxed), mem.AcqRel), mem.Release, mem.Relaxed)
	u64.CompareAndSwap(u64.Load(mem.Acquire), u64.Swap(u64.Add(1, mem.Relaxed), mem.AcqRel), mem.Release, mem.Relaxed)
	flag.CompareAndSwap(flag.Load(mem.Acquire), flag.Swap(true, mem.AcqRel), mem.Release, mem.Relaxed)
	pointer.CompareAndSwap(pointer.Load(mem.Acquire), pointer.Swap(nil, mem.AcqRel), mem.Release, mem.Relaxed)
	cell.Set(1)
	cell.Set(cell.Get() + cell.Take())
	edge.Release()
	edge.Acquire()
}

func primitives() {
	mutex.Lock()
	mutex.TryLock()

	counter.FetchAddExplicit(counter.Add(counter.Load()), mem.Relaxed)
	counter.Update(func(v int64) int64 { return 2 * v })
	counter.CompareAndSwap(counter.Inc(), counter.Swap(counter.Dec()))
	counter.Store(counter.Sub(2))
	striped.Add(striped.Load())

	a := arc.New(1, nil)
	b := a.Clone()
	p, c := ringbuffer.NewSPSC[int](1)
	p.TryPush(b.Get())
	c.TryPop()
	a.Drop()
	b.Drop()
}

// Calling through a table keeps each function in the binary under its own name.
var probes = []func(){
	releaseInt32, releaseInt64, releaseUint32, releaseUint64, releaseBool, relaxedUint64,
	seqCstInt32, seqCstInt64, seqCstUint32, seqCstUint64, seqCstBool,
	releasePointer, seqCstLoad, seqCstFence, weakFences, fetchAdd, otherAccesses, primitives, unlock,
}

func main() {
	for _, probe := range probes {
		probe()
	}
}
