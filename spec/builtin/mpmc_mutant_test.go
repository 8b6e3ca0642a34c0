//go:build !fenced && !race && !purego

package builtin_test

import (
	"slices"
	"testing"

	"github.com/fenced-go/fenced/internal/checktest"
)

const (
	mpmcFile      = "ringbuffer/mpmc.go"
	mpmcClaimFile = "ringbuffer/mpmc_claim.go"
	queueFile     = "queue/queue.go"
)

var mpmcMutants = []mutant{
	{"ring whose push does not release", mpmcFile,
		[]string{"Store(lap+mpmcPop, mem.Release)", "Store(lap+mpmcPop, mem.Relaxed)"}, []string{"missing-release"}},
	{"ring whose batches do not acquire", mpmcClaimFile,
		[]string{"stamp.Load(mem.Acquire)", "stamp.Load(mem.Relaxed)", "mem.SeqCst", "mem.Relaxed"}, []string{"missing-acquire", "data-race"}},
	{"ring that sees a third of what there is", mpmcClaimFile,
		[]string{"q.distance(first, limit), closed", "q.distance(first, limit) / 3, closed"},
		[]string{"false-full", "false-empty"}},
	{"ring whose batches drop an item", mpmcFile,
		[]string{"q.drain(at, dst[:n])", "q.drain(at, dst[:n]); n--"}, []string{"lost-item"}},
	{"ring that pops its neighbour's item", mpmcFile,
		[]string{"item := slot.item.Take()", "item := q.slots[i^1].item.Get()"}, []string{"missing-resource", "reordered-item"}},
	{"ring whose pop leaves the item", mpmcFile,
		[]string{"q.head.CompareAndSwap(at, at+1, mem.SeqCst, mem.Relaxed) {", "true { return slot.item.Get(), mpmcMoved"},
		[]string{"duplicated-item"}},

	{"queue whose push does not release", queueFile,
		[]string{"CompareAndSwap(nil, n, mem.Release", "CompareAndSwap(nil, n, mem.Relaxed"}, []string{"data-race"}},
	{"queue that skips a node", queueFile,
		[]string{"if first == nil {", "if first != nil && first.next.Load(mem.Acquire) != nil { first = first.next.Load(mem.Acquire) }; if first == nil {"},
		[]string{"lost-item"}},
	{"queue whose head stays", queueFile,
		[]string{"CompareAndSwap(dummy, first,", "CompareAndSwap(dummy, dummy,"}, []string{"duplicated-item"}},
	{"queue that pushes at the front", queueFile,
		[]string{"n.item.Set(item)", "n.item.Set(item); if d := q.head.Load(mem.Acquire); d != nil { n.next.Store(d.next.Load(mem.Acquire), mem.Relaxed); d.next.Store(n, mem.Release); return }"},
		[]string{"reordered-item"}},
	{"queue that keeps its last item", queueFile,
		[]string{"if first == nil {", "if first == nil || first.next.Load(mem.Acquire) == nil {"}, []string{"false-empty"}},
}

func TestMPMCAndQueueMutants(t *testing.T) {
	for _, m := range mpmcMutants {
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			report := m.check(t)
			for _, kind := range m.want {
				if !slices.Contains(checktest.Kinds(report), kind) {
					t.Errorf("no %s in:\n%v", kind, report)
				}
			}
		})
	}
}

func TestQueueWorkloadHoldsWithoutMutation(t *testing.T) {
	checktest.Expect(t, mutant{file: queueFile}.check(t))
}
