package mem_test

import (
	"fmt"
	"runtime"

	"github.com/fenced-go/fenced/mem"
)

// A release store and the acquire load that reads it hand over plain data.
func Example() {
	var message mem.Cell[string]
	var ready mem.Bool

	go func() {
		message.Set("hello")
		ready.Store(true, mem.Release)
	}()

	for !ready.Load(mem.Acquire) {
		runtime.Gosched()
	}
	fmt.Println(message.Get())
	// Output: hello
}

// A loop can poll with relaxed loads and acquire once, when it ends.
func ExampleFence() {
	var squares [4]mem.Cell[int]
	var finished mem.Int32

	for i := range squares {
		go func() {
			squares[i].Set(i * i)
			finished.Add(1, mem.Release)
		}()
	}

	for int(finished.Load(mem.Relaxed)) < len(squares) {
		runtime.Gosched()
	}
	mem.Fence(mem.Acquire)
	fmt.Println(squares[2].Get(), squares[3].Get())
	// Output: 4 9
}

// The first compare-and-swap publishes its value, and later ones receive it.
func ExamplePointer_CompareAndSwap() {
	var leader mem.Pointer[string]
	for _, name := range []string{"ada", "bob"} {
		won := leader.CompareAndSwap(nil, &name, mem.Release, mem.Acquire)
		fmt.Println(name, won, *leader.Load(mem.Acquire))
	}
	// Output:
	// ada true ada
	// bob false ada
}

// The channel does the synchronizing. The Edge only tells the checker so.
func ExampleEdge() {
	var result mem.Cell[int]
	var handOver mem.Edge
	done := make(chan struct{})

	go func() {
		result.Set(42)
		handOver.Release()
		close(done)
	}()

	<-done
	handOver.Acquire()
	fmt.Println(result.Get())
	// Output: 42
}
