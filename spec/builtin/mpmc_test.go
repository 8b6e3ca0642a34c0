//go:build fenced

package builtin_test

import (
	"context"
	"runtime"
	"sync"
	"testing"

	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/queue"
	"github.com/fenced-go/fenced/ringbuffer"
)

// mixMPMC overlaps every kind of call, with items that repeat.
func mixMPMC(capacity int) func() {
	return func() {
		q, ctx := ringbuffer.NewMPMC[int](capacity), context.Background()
		var producers, consumers sync.WaitGroup
		for range 3 {
			producers.Go(func() {
				for n := range 30 {
					q.TryPush(n % 3)
					q.TryPushBatch([]int{n, 1, 2}[:n%4])
					_ = q.Push(ctx, n)
				}
			})
			consumers.Go(func() {
				for n := range q.All(ctx) {
					q.TryPop()
					q.TryPopBatch(make([]int, n%4))
					q.Len()
				}
			})
		}
		producers.Wait()
		q.Close()
		q.Close()
		_ = q.Push(ctx, 1)
		consumers.Wait()
	}
}

func TestCorrectUsesOfMPMCAndQueueHold(t *testing.T) {
	for name, program := range map[string]func(){
		"one slot":  mixMPMC(1),
		"ten slots": mixMPMC(10),
		"more slots than a protocol can govern, for over a lap": func() {
			q, batch := ringbuffer.NewMPMC[int](5000), make([]int, 100)
			for range 52 {
				q.TryPushBatch(batch)
				q.TryPopBatch(batch)
			}
			q.TryPush(1)
		},
		"a queue whose nodes are collected, with items left behind": func() {
			q := queue.New[int]()
			together(4, func(me int) {
				for n := range 200 {
					if me%2 == 0 {
						q.Push(n % 3)
					}
					if q.TryPop(); n%50 == 0 {
						runtime.GC()
					}
				}
			})
			q.Push(1)
		},
	} {
		t.Run(name, func(t *testing.T) {
			report := checktest.Run(t, program)
			checktest.Expect(t, report)
			if report.Operations["mpmc"]+report.Operations["queue"] == 0 {
				t.Fatal("no operation was checked")
			}
		})
	}
}

// A queue has no calls that it forbids, but it hands over only what came before a push.
func TestWritingAnItemAfterItsPushIsARace(t *testing.T) {
	type cell = *mem.Cell[int]
	for name, ends := range map[string]func() (func(cell), func() (cell, bool)){
		"mpmc": func() (func(cell), func() (cell, bool)) {
			q := ringbuffer.NewMPMC[cell](1)
			return func(c cell) { q.TryPush(c) }, q.TryPop
		},
		"queue": func() (func(cell), func() (cell, bool)) {
			q := queue.New[cell]()
			return q.Push, q.TryPop
		},
	} {
		t.Run(name, func(t *testing.T) {
			checktest.Expect(t, checktest.Run(t, func() {
				push, pop := ends()
				checktest.Elsewhere(func() {
					item := new(mem.Cell[int])
					push(item)
					item.Set(1)
				})
				item, _ := pop()
				item.Get()
			}), "data-race")
		})
	}
}
