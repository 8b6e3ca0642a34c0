// Command sample prints a short trace that has every primitive's basic
// operations, and every kind of event but forget. It made ../version1.jsonl:
//
//	go run -trimpath -tags fenced ./checker/testdata/sample
//
// The sample of a released format must never be made again.
package main

import (
	"log"
	"os"
	"runtime"
	"time"

	"github.com/fenced-go/fenced/arc"
	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/faa"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/ringbuffer"
	"github.com/fenced-go/fenced/spinlock"
)

var counter faa.Int64

func main() {
	runtime.GOMAXPROCS(1) // so that goroutines reuse descriptors, and exits show
	counter.Add(5)
	if err := checker.Record(os.Stdout, run); err != nil {
		log.Fatal(err)
	}
}

func run() {
	var m spinlock.Mutex
	var cell mem.Cell[int]
	p, c := ringbuffer.NewSPSC[int](2)
	a := arc.New("value", func(string) { panic("release") })
	b := a.Clone()
	for i := range 3 {
		p.TryPush(i + 1)
	}
	m.Lock()
	m.TryLock()
	cell.Set(1)
	m.Unlock()
	checker.Go(func() {
		for range 3 {
			c.TryPop()
		}
		b.Get()
		clone := b.Clone()
		b.Drop()
		clone.Drop()
		m.Lock()
		cell.Take()
		m.Unlock()
	})()
	checker.Go(func() {
		for i := range 3 {
			p.TryPush(i + 4)
			c.TryPop()
		}
		counter.Update(func(v int64) int64 { return 2 * v })
	})()
	func() {
		defer func() { _ = recover() }()
		a.Drop()
	}()
	counter.Add(1)
	counter.Load()
	var flag mem.Bool
	flag.Store(true, mem.SeqCst)
	mem.Fence(mem.SeqCst)
	checker.Go(func() { flag.CompareAndSwap(false, true, mem.AcqRel, mem.Acquire) })()
	runtime.GC()
	time.Sleep(20 * time.Millisecond) // for the frees
}
