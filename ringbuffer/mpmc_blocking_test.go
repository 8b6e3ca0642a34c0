package ringbuffer

import (
	"context"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"github.com/fenced-go/fenced/internal/expect"
)

const mpmcSleeperCount = 100

// mpmcSleep starts goroutines that call f, and returns once all are truly blocked:
// synctest.Wait would not return while one spun. The result counts those that have
// since returned an error, by error.
func mpmcSleep(f func(i int) error) (returned func(error) int) {
	var lock sync.Mutex
	counts := map[error]int{}
	for i := range mpmcSleeperCount {
		go func() {
			err := f(i)
			lock.Lock()
			defer lock.Unlock()
			counts[err]++
		}()
	}
	synctest.Wait()
	return func(err error) int {
		synctest.Wait()
		lock.Lock()
		defer lock.Unlock()
		return counts[err]
	}
}

func TestMPMCSleepersWakeForEachSlotAndThenForClose(t *testing.T) {
	const capacity = 10
	batch := make([]int, capacity)
	t.Run("consumers", func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			q := NewMPMC[int](capacity)
			returned := mpmcSleep(func(int) error {
				_, err := q.Pop(t.Context())
				return err
			})
			q.TryPush(1)
			expect.Equal(t, "pops after a push", returned(nil), 1)
			q.TryPushBatch(batch)
			expect.Equal(t, "pops after a batch", returned(nil), 1+capacity)
			q.Close()
			expect.Equal(t, "refusals", returned(ErrClosed), mpmcSleeperCount-1-capacity)
		})
	})
	t.Run("producers", func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			q := NewMPMC[int](capacity)
			returned := mpmcSleep(func(i int) error { return q.Push(t.Context(), i) })
			q.TryPop()
			expect.Equal(t, "pushes after a pop", returned(nil), capacity+1)
			q.TryPopBatch(batch)
			expect.Equal(t, "pushes after a batch", returned(nil), 2*capacity+1)
			q.Close()
			expect.Equal(t, "refusals", returned(ErrClosed), mpmcSleeperCount-2*capacity-1)
			expect.Equal(t, "items left", q.TryPopBatch(batch), capacity)
		})
	})
}

func TestMPMCCanceledSleepersStrandNoOthers(t *testing.T) {
	for range 20 {
		synctest.Test(t, func(t *testing.T) {
			const items = mpmcSleeperCount / 2
			q := NewMPMC[int](items)
			ctx, cancel := context.WithCancel(t.Context())
			returned := mpmcSleep(func(i int) error {
				_, err := q.Pop([]context.Context{ctx, t.Context()}[i%2])
				return err
			})
			go cancel()
			q.TryPushBatch(make([]int, items))
			expect.Equal(t, "pops", returned(nil), items)
			q.Close()
			expect.Equal(t, "failures", returned(context.Canceled)+returned(ErrClosed), mpmcSleeperCount-items)
		})
	}
}

func TestMPMCCloseInMidPushKeepsEveryAcceptedItem(t *testing.T) {
	for round := range expect.Rounds(1000) {
		q := NewMPMC[int](4)
		var accepted atomic.Int64
		var producers sync.WaitGroup
		for range 3 {
			producers.Go(func() {
				for q.Push(t.Context(), 1) == nil {
					if accepted.Add(1) == int64(1+round%20) {
						q.Close()
					}
				}
			})
		}
		var popped int64
		for range q.All(t.Context()) {
			popped++
		}
		producers.Wait()
		expect.Equal(t, "items popped", popped, accepted.Load())
	}
}

func TestMPMCAllStopsWithoutLosingAnItem(t *testing.T) {
	q := NewMPMC[int](3)
	q.TryPushBatch([]int{1, 2, 3})
	for range q.All(t.Context()) {
		break
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for range q.All(ctx) {
		cancel()
	}
	item, _ := q.TryPop()
	expect.Equal(t, "the next item", item, 3)
}

// Each round waits until the producer sleeps, and then wakes it.
func TestMPMCSleepingDoesNotAllocate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		q := NewMPMC[int](1)
		defer q.Close()
		go func() {
			for q.Push(t.Context(), 1) == nil {
				continue
			}
		}()
		expect.Allocations(t, 0, func() {
			synctest.Wait()
			_, _ = q.Pop(t.Context())
		})
	})
}
