package main

import (
	"runtime"
	"sync"
	"time"

	"github.com/fenced-go/fenced/arc"
	"github.com/fenced-go/fenced/ringbuffer"
)

const (
	bufferSize = 1 << 10
	poolSize   = 32
	// Below the pool's size, so that one slow stage cannot hold every buffer.
	ringCapacity = 16

	yieldsBeforeSleep = 4
)

// chunk is one stage's share of a pooled buffer.
type chunk = arc.Arc[[]byte]

// summarize passes count chunks from fill through every stage.
func summarize(count int, fill func(buffer []byte) []byte) summary {
	pool := make(chan []byte, poolSize)
	for range poolSize {
		pool <- make([]byte, 0, bufferSize)
	}
	totals := newTotals()
	recycle := func(buffer []byte) {
		totals.chunks.Add(1)
		pool <- buffer[:0]
	}

	var stages sync.WaitGroup
	var rings []*ringbuffer.Producer[chunk]
	for _, stage := range []func([]byte){totals.addChecksum, totals.addWords, totals.addSeverities} {
		producer, consumer := ringbuffer.NewSPSC[chunk](ringCapacity)
		rings = append(rings, producer)
		stages.Go(func() {
			for range count {
				share := pop(consumer)
				stage(share.Get())
				share.Drop()
			}
		})
	}

	for range count {
		whole := arc.New(fill(<-pool), recycle)
		for _, ring := range rings {
			push(ring, whole.Clone())
		}
		whole.Drop()
	}
	stages.Wait()
	return totals.summary()
}

func push(ring *ringbuffer.Producer[chunk], share chunk) {
	for tries := 0; !ring.TryPush(share); tries++ {
		pause(tries)
	}
}

func pop(ring *ringbuffer.Consumer[chunk]) chunk {
	for tries := 0; ; tries++ {
		if share, ok := ring.TryPop(); ok {
			return share
		}
		pause(tries)
	}
}

// pause yields at first and then sleeps, so that an idle stage does not take
// the processor from the one that it waits for.
func pause(tries int) {
	if tries < yieldsBeforeSleep {
		runtime.Gosched()
	} else {
		time.Sleep(50 * time.Microsecond)
	}
}
