package ringbuffer_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/fenced-go/fenced/ringbuffer"
)

func ExampleConsumer_All() {
	ctx := context.Background()
	producer, consumer := ringbuffer.NewSPSC[int](2)
	go func() {
		defer producer.Close()
		for i := range 3 {
			if producer.Push(ctx, i*i) != nil {
				return
			}
		}
	}()
	for square := range consumer.All(ctx) {
		fmt.Println(square)
	}
	// Output:
	// 0
	// 1
	// 4
}

func ExampleProducer_Close() {
	ctx := context.Background()
	producer, consumer := ringbuffer.NewSPSC[int](2)
	producer.TryPush(1)
	producer.Close()
	fmt.Println(producer.Push(ctx, 2))
	fmt.Println(consumer.Pop(ctx))
	fmt.Println(consumer.Pop(ctx))
	// Output:
	// ringbuffer: closed
	// 1 <nil>
	// 0 ringbuffer: closed
}

func ExampleProducer_TryPushBatch() {
	producer, consumer := ringbuffer.NewSPSC[int](3)
	fmt.Println(producer.TryPushBatch([]int{1, 2, 3, 4}))
	batch := make([]int, 8)
	fmt.Println(batch[:consumer.TryPopBatch(batch)])
	// Output:
	// 3
	// [1 2 3]
}

// Large items are written and read where they lie.
func ExampleProducer_TryReserve() {
	type packet struct {
		length int
		data   [1500]byte
	}
	producer, consumer := ringbuffer.NewSPSC[packet](8)

	if slots := producer.TryReserve(1); len(slots) > 0 {
		slots[0].length = copy(slots[0].data[:], "hello")
		if err := producer.Commit(1); err != nil {
			log.Fatal(err)
		}
	}

	packets := consumer.TryPeek(8)
	for i := range packets {
		fmt.Printf("%s\n", packets[i].data[:packets[i].length])
	}
	consumer.Discard(len(packets))
	// Output: hello
}

func ExampleNewPipe() {
	r, w := ringbuffer.NewPipe(4096)
	go func() {
		defer w.Close()
		fmt.Fprintln(w, "through the ring")
	}()
	if _, err := io.Copy(os.Stdout, r); err != nil {
		log.Fatal(err)
	}
	// Output: through the ring
}
