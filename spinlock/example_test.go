package spinlock_test

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/fenced-go/fenced/spinlock"
)

func ExampleMutex() {
	var lock spinlock.Mutex
	lengths := map[int]int{}

	var workers sync.WaitGroup
	for _, word := range []string{"load", "store", "fence"} {
		workers.Go(func() {
			lock.Lock()
			defer lock.Unlock()
			lengths[len(word)]++
		})
	}
	workers.Wait()
	fmt.Println(lengths)
	// Output: map[4:1 5:2]
}

func ExampleMutex_TryLock() {
	var lock spinlock.Mutex
	fmt.Println(lock.TryLock(), lock.TryLock())
	lock.Unlock()
	// Output: true false
}

func ExampleTicket() {
	var lock spinlock.Ticket
	changed := sync.NewCond(&lock)
	var message string

	go func() {
		lock.Lock()
		defer lock.Unlock()
		message = "ready"
		changed.Signal()
	}()

	lock.Lock()
	defer lock.Unlock()
	for message == "" {
		changed.Wait()
	}
	fmt.Println(message)
	// Output: ready
}

func ExampleTicket_LockContext() {
	var lock spinlock.Ticket
	lock.Lock()

	ctx, cancel := context.WithTimeout(context.Background(), time.Millisecond)
	defer cancel()
	fmt.Println(lock.LockContext(ctx))

	lock.Unlock()
	fmt.Println(lock.LockContext(context.Background()))
	lock.Unlock()
	// Output:
	// context deadline exceeded
	// <nil>
}

func ExampleGuarded() {
	type accounts struct{ checking, savings int }
	bank := spinlock.NewGuarded(accounts{checking: 100}, func(a *accounts) error {
		if a.checking+a.savings != 100 {
			return errors.New("money was made or lost")
		}
		return nil
	})

	var tellers sync.WaitGroup
	for range 3 {
		share := bank.Split()
		tellers.Go(func() {
			defer share.Drop()
			hold := share.Lock()
			defer hold.Unlock()
			a := hold.Value()
			a.checking -= 10
			a.savings += 10
		})
	}
	tellers.Wait()
	fmt.Println(bank.Take())
	// Output: {70 30} true
}
