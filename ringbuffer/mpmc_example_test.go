package ringbuffer_test

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/fenced-go/fenced/ringbuffer"
)

// Workers share the jobs, and stop once the ring is closed and drained.
func ExampleNewMPMC() {
	ctx := context.Background()
	jobs := ringbuffer.NewMPMC[int64](8)

	var sum atomic.Int64
	var workers sync.WaitGroup
	for range 3 {
		workers.Go(func() {
			for job := range jobs.All(ctx) {
				sum.Add(job)
			}
		})
	}
	for job := range int64(100) {
		if err := jobs.Push(ctx, job); err != nil {
			fmt.Println(err)
		}
	}
	jobs.Close()
	workers.Wait()
	fmt.Println(sum.Load())
	// Output: 4950
}

func ExampleMPMC_TryPushBatch() {
	q := ringbuffer.NewMPMC[string](2)
	fmt.Println(q.TryPushBatch([]string{"a", "b", "c"}))

	dst := make([]string, 5)
	fmt.Println(dst[:q.TryPopBatch(dst)])
	// Output:
	// 2
	// [a b]
}
