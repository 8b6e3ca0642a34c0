package main

import (
	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/faa"
)

func useFAA() {
	var n faa.Int64
	n.Add(2)
	elsewhere(func() { n.Update(func(v int64) int64 { return 3 * v }) })

	small := faa.NewUint32(1)
	small.CompareAndSwap(small.Sub(2), 7)
	small.CompareAndSwap(small.Swap(3), 9)

	useCounter()
}

// The recorder yields inside every call of a short run, so the adds overlap and
// the stripes grow.
func useCounter() {
	var c faa.Counter
	c.Add(5)
	var waits []func()
	for range 4 {
		waits = append(waits, checker.Go(func() {
			for range 100 {
				c.Add(1)
			}
		}))
	}
	for _, wait := range waits {
		wait()
	}
	c.Load()
}
