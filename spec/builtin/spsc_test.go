//go:build fenced

package builtin_test

import (
	"bytes"
	"context"
	"io"
	"math/rand/v2"
	"runtime"
	"sync"
	"testing"

	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/ringbuffer"
)

// spscPushSomehow reports whether the ring is still open.
func spscPushSomehow(ctx context.Context, p *ringbuffer.Producer[int], random *rand.Rand) bool {
	batch := random.Perm(1 + random.IntN(p.Cap()+1))
	switch random.IntN(5) {
	case 0:
		p.TryPush(batch[0])
	case 1:
		p.TryPushBatch(batch[1:])
	case 2:
		p.TryReserve(len(batch)) // and never commit
	case 3:
		slots, err := p.Reserve(ctx, len(batch))
		return err == nil && p.Commit(copy(slots, batch[1:])) == nil
	default:
		return p.Push(ctx, batch[0]) == nil
	}
	return true
}

// spscPopSomehow reports whether more may follow.
func spscPopSomehow(ctx context.Context, c *ringbuffer.Consumer[int], random *rand.Rand) bool {
	n := random.IntN(c.Cap() + 2)
	switch random.IntN(5) {
	case 0:
		c.TryPop()
	case 1:
		c.TryPopBatch(make([]int, n))
	case 2:
		c.TryPeek(n + 1) // and never discard
	case 3:
		items, err := c.Peek(ctx, n+1)
		c.Discard(min(n, len(items)))
		return err == nil
	default:
		_, err := c.Pop(ctx)
		return err == nil
	}
	return true
}

func TestEverySPSCOperationMixedHolds(t *testing.T) {
	for seed, capacity := range []int{1, 2, 3, 8, 100} {
		checktest.Expect(t, checktest.Run(t, func() {
			p, c := ringbuffer.NewSPSC[int](capacity)
			var group sync.WaitGroup
			enough := make(chan struct{})
			group.Go(func() {
				random := rand.New(rand.NewPCG(uint64(seed), 1))
				for calls := 0; spscPushSomehow(t.Context(), p, random); calls++ {
					if calls == 100 {
						close(enough)
					}
				}
			})
			group.Go(func() {
				for random := rand.New(rand.NewPCG(uint64(seed), 2)); spscPopSomehow(t.Context(), c, random); {
					c.Len()
				}
			})
			group.Go(func() {
				<-enough
				p.Len()
				p.Close()
			})
			group.Wait()
		}))
	}
}

func TestAPipeHolds(t *testing.T) {
	checktest.Expect(t, checktest.Run(t, func() {
		r, w := ringbuffer.NewPipe(200)
		var writer sync.WaitGroup
		defer writer.Wait()
		writer.Go(func() {
			defer w.Close()
			text := bytes.Repeat([]byte("0123456"), 100)
			_, _ = w.Write(text)
			_, _ = w.ReadFrom(bytes.NewReader(text))
		})
		_, _ = io.ReadFull(r, make([]byte, 500))
		_, _ = r.WriteTo(io.Discard)
	}))
}

func TestWritingToAPeekedItem(t *testing.T) {
	checktest.Expect(t, checktest.Run(t, func() {
		p, c := ringbuffer.NewSPSC[int](1)
		p.TryPush(1)
		c.TryPeek(1)[0] = 2
		c.Discard(1)
	}), "wrong-item")
}

func TestASecondConsumerBesideABlockedOne(t *testing.T) {
	// On one processor, the yields let the first consumer get into its call.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	checktest.Expect(t, checktest.Run(t, func() {
		p, c := ringbuffer.NewSPSC[int](1)
		var first sync.WaitGroup
		first.Go(func() { _, _ = c.Pop(t.Context()) })
		for range 100 {
			runtime.Gosched()
		}
		c.TryPopBatch(nil)
		p.Close()
		first.Wait()
	}), "two-consumers", "data-race")
}
