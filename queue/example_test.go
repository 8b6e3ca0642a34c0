package queue_test

import (
	"fmt"
	"sync"

	"github.com/fenced-go/fenced/queue"
)

// Workers report without ever waiting for the reader or for each other.
func Example() {
	results := queue.New[int]()
	var workers sync.WaitGroup
	for n := range 4 {
		workers.Go(func() { results.Push(n * n) })
	}
	workers.Wait()

	sum := 0
	for square, ok := results.TryPop(); ok; square, ok = results.TryPop() {
		sum += square
	}
	fmt.Println(sum)
	// Output: 14
}
