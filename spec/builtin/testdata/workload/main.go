// Command workload uses one primitive correctly, and prints the trace.
package main

import (
	"log"
	"os"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/ringbuffer"
)

// elsewhere runs f in another goroutine, in an order that the checker cannot see.
func elsewhere(f func()) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		f()
	}()
	<-done
}

// worker returns a function like elsewhere, that always uses one goroutine.
func worker() func(func()) {
	work, done := make(chan func()), make(chan struct{})
	go func() {
		for f := range work {
			f()
			done <- struct{}{}
		}
	}()
	return func(f func()) {
		work <- f
		<-done
	}
}

var workloads = map[string]func(){
	"arc":      useArcs,
	"spinlock": useLocks,
	"faa":      useFAA,
	"ringbuffer": func() {
		p, c := ringbuffer.NewSPSC[int](4)
		consumer := worker()
		for round := range 3 {
			for i := range 6 {
				p.TryPush(10*round + i + 1)
			}
			consumer(func() {
				for range 6 {
					c.TryPop()
				}
			})
		}

		p, c = ringbuffer.NewSPSC[int](4)
		for round := range 2 {
			p.TryPushBatch([]int{10*round + 1, 10*round + 2, 10*round + 3})
			consumer(func() { c.TryPopBatch(make([]int, 4)) })
		}
		p.TryPushBatch([]int{21, 22, 23})
		p.TryReserve(3)[0] = 24
		if err := p.Commit(1); err != nil {
			log.Fatal(err)
		}
		consumer(func() { c.Discard(len(c.TryPeek(4))) })
	},
}

func main() {
	if err := checker.Record(os.Stdout, workloads[os.Args[1]]); err != nil {
		log.Fatal(err)
	}
}
