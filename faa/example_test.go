package faa_test

import (
	"encoding/json"
	"fmt"
	"runtime"
	"sync"

	"github.com/fenced-go/fenced/faa"
	"github.com/fenced-go/fenced/mem"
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

// The integers encode as JSON numbers, through a pointer.
func ExampleNewUint32() {
	stats := struct{ Requests *faa.Uint32 }{faa.NewUint32(41)}
	stats.Requests.Inc()
	text, err := json.Marshal(stats)
	fmt.Println(string(text), err)
	// Output: {"Requests":42} <nil>
}

// A release store publishes what came before it to an acquire load that sees it.
func ExampleInt32_StoreExplicit() {
	var ready faa.Int32
	var message string
	go func() {
		message = "hello"
		ready.StoreExplicit(1, mem.Release)
	}()
	for ready.LoadExplicit(mem.Acquire) == 0 {
		runtime.Gosched()
	}
	fmt.Println(message)
	// Output: hello
}

func ExampleCounter() {
	var received faa.Counter
	var connections sync.WaitGroup
	for range 8 {
		connections.Go(func() {
			for range 100 {
				received.Add(512)
			}
		})
	}
	connections.Wait() // from here on the sum is exact
	fmt.Println(received.Load())
	// Output: 409600
}
