package main

import (
	"context"
	"runtime"
	"sync/atomic"

	"github.com/fenced-go/fenced/queue"
	"github.com/fenced-go/fenced/ringbuffer"
)

type pusher[T any] interface {
	TryPush(T) bool
	TryPushBatch([]T) int
	Push(context.Context, T) error
	Len() int
	Close()
}

type popper[T any] interface {
	TryPop() (T, bool)
	TryPopBatch([]T) int
	Pop(context.Context) (T, error)
	Len() int
}

// opener makes a structure and returns its two ends.
type opener[T any] func(capacity int) (pusher[T], popper[T])

func openSPSC[T any](capacity int) (pusher[T], popper[T]) { return ringbuffer.NewSPSC[T](capacity) }

func openMPMC[T any](capacity int) (pusher[T], popper[T]) {
	ring := ringbuffer.NewMPMC[T](capacity)
	return ring, ring
}

func openQueue[T any](int) (pusher[T], popper[T]) {
	q := &queueEnds[T]{queue: queue.New[T]()}
	return q, q
}

// queueEnds gives the queue the calls of a ring, so that one leg drives both.
type queueEnds[T any] struct {
	queue  *queue.Queue[T]
	closed atomic.Bool
}

func (q *queueEnds[T]) Len() int          { return 0 }
func (q *queueEnds[T]) Close()            { q.closed.Store(true) }
func (q *queueEnds[T]) TryPop() (T, bool) { return q.queue.TryPop() }

func (q *queueEnds[T]) TryPush(item T) bool {
	q.queue.Push(item)
	return true
}

func (q *queueEnds[T]) TryPushBatch(items []T) int {
	for _, item := range items {
		q.queue.Push(item)
	}
	return len(items)
}

func (q *queueEnds[T]) Push(_ context.Context, item T) error {
	q.queue.Push(item)
	return nil
}

func (q *queueEnds[T]) TryPopBatch(items []T) int {
	for i := range items {
		var ok bool
		if items[i], ok = q.queue.TryPop(); !ok {
			return i
		}
	}
	return len(items)
}

func (q *queueEnds[T]) Pop(ctx context.Context) (T, error) {
	for {
		closed := q.closed.Load() // first, so that empty then means drained
		item, ok := q.queue.TryPop()
		switch {
		case ok:
			return item, nil
		case closed:
			return item, ringbuffer.ErrClosed
		case ctx.Err() != nil:
			return item, ctx.Err()
		}
		runtime.Gosched()
	}
}
