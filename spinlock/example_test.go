package spinlock_test

import (
	"fmt"
	"sync"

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
