package main

import "github.com/fenced-go/fenced/arc"

func useArcs() {
	for _, use := range []func(){useOwners, useWeak, useSlot, usePool} {
		func() {
			defer func() { _ = recover() }() // a mutant may take a correct call for misuse
			use()
		}()
	}
}

func useOwners() {
	a := arc.New("value", nil)
	b := a.Clone()
	elsewhere(func() {
		b.Get()
		b.Drop()
	})
	a.Drop()
}

func useWeak() {
	a := arc.New(1, nil)
	w := a.Downgrade()
	a.Unique()
	elsewhere(func() {
		b, _ := w.Upgrade()
		b.Get()
		b.Drop()
	})
	a.Drop()
	w.Upgrade()
	w.Drop()
}

func useSlot() {
	var s arc.Slot[int]
	elsewhere(func() { s.Store(arc.New(1, nil)) })
	elsewhere(func() {
		a, _ := s.Load()
		a.Get()
		a.Drop()
	})
	a, _ := s.Take()
	a.TryUpdate(func(v int) int { return v + 1 })
	a.Drop()
}

func usePool() {
	pool := arc.NewPool(1, func() int { return 1 }, nil)
	for range 2 {
		elsewhere(func() {
			a := pool.Get()
			a.Drop()
		})
	}
	pool.Drain()
}
