package arc_test

import (
	"fmt"
	"sync"

	"github.com/fenced-go/fenced/arc"
)

// The buffer is recycled when its last reader has finished, whichever that is.
func Example() {
	buffer := arc.New([]byte("payload"), func(b []byte) { fmt.Printf("recycled %q\n", b) })

	var readers sync.WaitGroup
	for range 2 {
		mine := buffer.Clone() // before the go statement, while buffer is surely alive
		readers.Go(func() {
			defer mine.Drop()
			fmt.Println("read", len(mine.Get()), "bytes")
		})
	}
	buffer.Drop()
	readers.Wait()
	// Output:
	// read 7 bytes
	// read 7 bytes
	// recycled "payload"
}

func ExampleArc_Drop() {
	a := arc.New("shared", nil)
	b := a.Clone()
	fmt.Println(a.Drop(), b.Drop())
	// Output: false true
}
