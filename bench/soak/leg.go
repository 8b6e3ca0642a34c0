package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fenced-go/fenced/ringbuffer"
)

// call is how a goroutine moves the items of one burst.
type call int

const (
	try call = iota
	batch
	blocking
	impatient // blocking, with a context that may end first
)

func randomCall(random *rand.Rand) call {
	return pick(random, try, try, batch, batch, batch, blocking, blocking, impatient)
}

// leg moves the items of one plan through one structure.
type leg[T any] struct {
	plan
	cargo[T]
	in         pusher[T]
	out        popper[T]
	arrived    *atomic.Int64
	unreleased atomic.Int64
	closed     atomic.Bool
}

func mover[T any](open opener[T], c cargo[T]) func(plan, *atomic.Int64) error {
	return func(p plan, arrived *atomic.Int64) error {
		l := &leg[T]{plan: p, cargo: c, arrived: arrived}
		l.in, l.out = open(p.capacity)
		return l.run()
	}
}

func (l *leg[T]) run() error {
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	var producers, consumers sync.WaitGroup
	start := func(group *sync.WaitGroup, stream int, work func(*rand.Rand) error) {
		group.Go(func() {
			if err := work(rand.New(rand.NewPCG(l.seed, uint64(stream)))); err != nil {
				cancel(err)
			}
		})
	}
	tallies := make([]*tally, l.consumers)
	for i := range tallies {
		tallies[i] = newTally(l.plan)
		start(&consumers, mostProducers+i, func(random *rand.Rand) error { return l.consume(ctx, random, tallies[i]) })
	}
	for i := range l.producers {
		start(&producers, i, func(random *rand.Rand) error { return l.produce(ctx, random, i) })
	}
	producers.Wait()
	l.in.Close()
	l.closed.Store(true)
	consumers.Wait()

	if err := context.Cause(ctx); err != nil {
		return err
	}
	if err := reconcile(tallies); err != nil {
		return err
	}
	if count := l.unreleased.Load(); count != 0 {
		return fmt.Errorf("values made and values released differ by %d", count)
	}
	return nil
}

func (l *leg[T]) produce(ctx context.Context, random *rand.Rand, producer int) error {
	buffer := make([]T, l.longestBurst)
	for sent, quota := 0, l.quota(producer); sent < quota; {
		burst := buffer[:min(1+random.IntN(len(buffer)), quota-sent)]
		for i := range burst {
			burst[i] = l.pack(newLabel(producer, sent+i), &l.unreleased)
		}
		if l.pace == draining {
			dawdle(random)
		}
		if err := l.push(ctx, random, burst); err != nil {
			return err
		}
		sent += len(burst)
		if err := l.await(ctx, l.in.Len, func(length int) bool { return l.pace != draining || length == 0 }); err != nil {
			return err
		}
	}
	return nil
}

// push clears each item once it is in, so that only the structure keeps it alive.
func (l *leg[T]) push(ctx context.Context, random *rand.Rand, burst []T) error {
	how := randomCall(random)
	callCtx, cancel := contextFor(ctx, how, random)
	defer cancel()
	for len(burst) > 0 {
		pushed := 0
		switch how {
		case batch:
			pushed = l.in.TryPushBatch(burst)
		case try:
			for pushed < len(burst) && l.in.TryPush(burst[pushed]) {
				pushed++
			}
		default:
			switch err := l.in.Push(callCtx, burst[0]); {
			case err == nil:
				pushed = 1
			case errors.Is(err, context.DeadlineExceeded):
				callCtx = ctx
			default:
				return fmt.Errorf("a blocking push failed: %w", err)
			}
		}
		if pushed == 0 {
			if err := yield(ctx); err != nil {
				return err
			}
		}
		clear(burst[:pushed])
		burst = burst[pushed:]
	}
	return nil
}

func (l *leg[T]) consume(ctx context.Context, random *rand.Rand, t *tally) error {
	buffer := make([]T, l.longestBurst)
	for {
		if l.pace == filling {
			dawdle(random)
		}
		popped, err := l.pop(ctx, random, buffer[:1+random.IntN(len(buffer))])
		for _, item := range buffer[:popped] {
			if err := t.record(l.unpack(item)); err != nil {
				return err
			}
		}
		clear(buffer[:popped])
		l.arrived.Add(int64(popped))
		switch {
		case errors.Is(err, ringbuffer.ErrClosed):
			return nil
		case err != nil && !errors.Is(err, context.DeadlineExceeded):
			return fmt.Errorf("a blocking pop failed: %w", err)
		case popped == 0:
			runtime.Gosched()
		}
		if err := l.await(ctx, l.out.Len, func(length int) bool { return l.pace != filling || length == l.capacity || l.closed.Load() }); err != nil {
			return err
		}
	}
}

// pop fills the burst, or stops at the first call that gets nothing.
func (l *leg[T]) pop(ctx context.Context, random *rand.Rand, burst []T) (int, error) {
	how := randomCall(random)
	if how == batch {
		return l.out.TryPopBatch(burst), nil
	}
	ctx, cancel := contextFor(ctx, how, random)
	defer cancel()
	for i := range burst {
		var err error
		ok := true
		if how == try {
			burst[i], ok = l.out.TryPop()
		} else {
			burst[i], err = l.out.Pop(ctx)
		}
		if !ok || err != nil {
			return i, err
		}
	}
	return len(burst), nil
}

func contextFor(ctx context.Context, how call, random *rand.Rand) (context.Context, context.CancelFunc) {
	if how != impatient {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, time.Duration(random.IntN(100))*time.Microsecond)
}

// await yields until the length is ready, and checks each one that it sees.
func (l *leg[T]) await(ctx context.Context, length func() int, ready func(int) bool) error {
	for {
		n := length()
		if n < 0 || n > l.capacity {
			return fmt.Errorf("the length was %d", n)
		}
		if ready(n) {
			return ctx.Err()
		}
		if err := yield(ctx); err != nil {
			return err
		}
	}
}

// dawdle takes about as long as a blocked call polls, so that the next call often
// comes just as the other side goes to sleep.
func dawdle(random *rand.Rand) {
	delay := time.Duration(random.Int64N(int64(8 * time.Microsecond)))
	for start := time.Now(); time.Since(start) < delay; {
		continue // a sleep is far too coarse
	}
}

func yield(ctx context.Context) error {
	runtime.Gosched()
	return ctx.Err()
}
