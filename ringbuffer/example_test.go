package ringbuffer_test

import (
	"fmt"
	"runtime"

	"github.com/fenced-go/fenced/ringbuffer"
)

// With Try calls, each end decides for itself how to wait.
func ExampleNewSPSC() {
	producer, consumer := ringbuffer.NewSPSC[string](2)
	words := []string{"first", "second", "third"}

	go func() {
		for _, word := range words {
			for !producer.TryPush(word) {
				runtime.Gosched()
			}
		}
	}()

	for received := 0; received < len(words); {
		if word, ok := consumer.TryPop(); ok {
			fmt.Println(word)
			received++
		} else {
			runtime.Gosched()
		}
	}
	// Output:
	// first
	// second
	// third
}

func ExampleProducer_TryPush() {
	producer, _ := ringbuffer.NewSPSC[int](2)
	fmt.Println(producer.TryPush(1), producer.TryPush(2), producer.TryPush(3))
	// Output: true true false
}
