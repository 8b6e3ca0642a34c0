package main

import (
	"fmt"
	"math/rand/v2"
	"sync/atomic"
)

// route is a structure with a type of item.
type route struct {
	name            string
	share           int64 // of the items; the cheap routes have more
	shared, bounded bool  // whether an end takes many goroutines, and whether it can be full
	move            func(p plan, arrived *atomic.Int64) error
}

func routes() []route {
	return []route{
		spscRoute(numbers, 50), spscRoute(blocks, 8), spscRoute(pointers, 5), spscRoute(handles, 2),
		mpmcRoute(numbers, 20), mpmcRoute(blocks, 4), mpmcRoute(pointers, 3), mpmcRoute(handles, 2),
		queueRoute(numbers, 3), queueRoute(pointers, 2), queueRoute(handles, 1),
	}
}

func spscRoute[T any](c cargo[T], share int64) route {
	return route{name: "SPSC/" + c.name, share: share, bounded: true, move: mover(openSPSC[T], c)}
}

func mpmcRoute[T any](c cargo[T], share int64) route {
	return route{name: "MPMC/" + c.name, share: share, shared: true, bounded: true, move: mover(openMPMC[T], c)}
}

func queueRoute[T any](c cargo[T], share int64) route {
	return route{name: "queue/" + c.name, share: share, shared: true, move: mover(openQueue[T], c)}
}

// pace makes one side wait for the other. With both running free, the next call
// would make up for a lost wake-up, and hide it.
type pace string

const (
	free     pace = "running free"
	draining pace = "producers waiting for an empty ring"
	filling  pace = "consumers waiting for a full ring"
)

// plan is the shape of one leg.
type plan struct {
	items, producers, consumers int
	capacity                    int // 0 if unbounded
	longestBurst                int // of items that a goroutine moves with one kind of call
	pace                        pace
	seed                        uint64
}

func (p plan) String() string {
	return fmt.Sprintf("%d items, %d to %d goroutines, capacity %d, %s", p.items, p.producers, p.consumers, p.capacity, p.pace)
}

func (r route) plan(random *rand.Rand, mostItems int64) plan {
	p := plan{producers: 1, consumers: 1, longestBurst: 1024, pace: free, seed: random.Uint64()}
	items := int64(1 << 16) // all of which an unbounded leg may hold at once
	if r.shared {
		p.producers, p.consumers = pick(random, 1, 2, 4, mostProducers), pick(random, 1, 2, 4, 16)
	}
	// Legs that wait at every few items are slow, so they are short.
	if r.bounded {
		p.capacity = pick(random, 1, 2, 3, 10, 64, 1000, 4096, 4096)
		items = 128 * int64(p.capacity)
		if p.pace = pick(random, free, free, draining, filling); p.pace != free {
			p.longestBurst, items = 4, 512+int64(p.capacity)
		}
	}
	p.items = int(min(items, mostItems))
	return p
}

// quota is how many of the items one producer sends.
func (p plan) quota(producer int) int { return (p.items + producer) / p.producers }

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }
