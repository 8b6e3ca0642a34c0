package primitives

import (
	"testing"

	"github.com/puzpuzpuz/xsync/v4"

	"github.com/fenced-go/fenced/queue"
)

// queueLSCQ is nil where lscq does not build.
var queueLSCQ func() mpmcEnds

// The channel is bounded, so it does an easier job: it holds producers back.
func queuePeers(b *testing.B, oneConsumer bool, run func(*testing.B, mpmcEnds)) {
	b.Run("ours", func(b *testing.B) {
		q := queue.New[int]()
		run(b, mpmcEnds{func() bool { q.Push(1); return true }, func() (int, bool) { return q.TryPop() }})
	})
	if queueLSCQ != nil {
		b.Run("lscq", func(b *testing.B) { run(b, queueLSCQ()) })
	}
	if oneConsumer {
		b.Run("xsync", func(b *testing.B) {
			q := xsync.NewUMPSCQueue[int]()
			run(b, mpmcEnds{func() bool { q.Enqueue(1); return true }, func() (int, bool) { return q.Dequeue(), true }})
		})
	}
	b.Run("channel", func(b *testing.B) { run(b, mpmcChannel(mpmcCapacity)) })
}

func BenchmarkQueue1(b *testing.B)  { queuePeers(b, true, mpmcAlone) }
func BenchmarkQueue2(b *testing.B)  { queuePeers(b, true, mpmcPairs(1)) }
func BenchmarkQueue8(b *testing.B)  { queuePeers(b, false, mpmcPairs(4)) }
func BenchmarkQueue64(b *testing.B) { queuePeers(b, false, mpmcPairs(32)) }

func BenchmarkQueueOneConsumer8(b *testing.B) {
	queuePeers(b, true, func(b *testing.B, q mpmcEnds) { mpmcTransfer(b, 7, 1, q) })
}
