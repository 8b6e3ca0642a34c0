package faa_test

import (
	"fmt"
	"sync"

	"github.com/fenced-go/fenced/faa"
)

func ExampleInt64() {
	var tickets faa.Int64
	fmt.Println(tickets.FetchAdd(1), tickets.FetchAdd(1), tickets.Add(10))
	// Output: 0 1 12
}

// Update makes any function of the value atomic, such as a running maximum.
func ExampleInt64_Update() {
	var longest faa.Int64
	var workers sync.WaitGroup
	for _, length := range []int64{30, 70, 50} {
		workers.Go(func() {
			longest.Update(func(v int64) int64 { return max(v, length) })
		})
	}
	workers.Wait()
	fmt.Println(longest.Load())
	// Output: 70
}
