package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"time"
)

var errStalled = errors.New("a goroutine never woke, or spins for ever")

// soak is one run. It sends its items in legs, each through a new structure.
type soak struct {
	routes   []route
	items    int64
	seed     uint64
	patience time.Duration
	arrived  atomic.Int64
}

// account is what has gone over one route.
type account struct {
	route
	legs    int
	items   int64
	elapsed time.Duration
}

func (s *soak) run() (summary string, err error) {
	accounts := make([]account, len(s.routes))
	for i, r := range s.routes {
		accounts[i].route = r
	}
	stop := disturb(rand.New(rand.NewPCG(s.seed, 0)))
	err = s.runLegs(accounts)
	d := stop()
	if err != nil {
		return "", err
	}
	return summarize(accounts, d), nil
}

func (s *soak) runLegs(accounts []account) error {
	random := rand.New(rand.NewPCG(s.seed, 1))
	// Even a short run has enough legs to take every route in several shapes.
	const fewestLegs = 500
	for left := s.items; left > 0; {
		a := furthestBehind(accounts)
		p := a.plan(random, min(left, 1+s.items/fewestLegs))
		start := time.Now()
		if err := s.watch(func() error { return a.move(p, &s.arrived) }); err != nil {
			return fmt.Errorf("%s, %v: %w", a.name, p, err)
		}
		a.legs++
		a.items += int64(p.items)
		a.elapsed += time.Since(start)
		left -= int64(p.items)
	}
	return nil
}

func furthestBehind(accounts []account) *account {
	behind := &accounts[0]
	for i := range accounts {
		if a := &accounts[i]; a.items*behind.share < behind.items*a.share {
			behind = a
		}
	}
	return behind
}

// watch abandons a leg in which nothing arrives. It counts ticks and not time,
// so that a suspended process does not look stalled when it resumes.
func (s *soak) watch(leg func() error) error {
	const ticks = 10
	done := make(chan error, 1)
	go func() { done <- leg() }()
	ticker := time.NewTicker(s.patience / ticks)
	defer ticker.Stop()
	for last, idle := s.arrived.Load(), 0; idle < ticks; {
		select {
		case err := <-done:
			return err
		case <-ticker.C:
			idle++
			if now := s.arrived.Load(); now != last {
				last, idle = now, 0
			}
		}
	}
	return fmt.Errorf("no item has arrived for %v: %w", s.patience, errStalled)
}

func summarize(accounts []account, d disturbance) string {
	var text strings.Builder
	text.WriteString("| Route | Legs | Items | Seconds |\n| --- | ---: | ---: | ---: |\n")
	var items int64
	var elapsed time.Duration
	for _, a := range accounts {
		fmt.Fprintf(&text, "| %s | %d | %d | %.1f |\n", a.name, a.legs, a.items, a.elapsed.Seconds())
		items += a.items
		elapsed += a.elapsed
	}
	fmt.Fprintf(&text, "\n%d items in %.1f s, with none lost, doubled, damaged or out of order.\n", items, elapsed.Seconds())
	fmt.Fprintf(&text, "%d garbage collections; %d changes of GOMAXPROCS, from 1 to %d.\n", d.collections, d.processorChanges, d.mostProcessors)
	return text.String()
}
