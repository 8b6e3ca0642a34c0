package arc_test

import (
	"bytes"
	"fmt"
	"slices"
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

func ExampleWeak() {
	a := arc.New("page", nil)
	cached := a.Downgrade()
	defer cached.Drop()

	if b, ok := cached.Upgrade(); ok {
		fmt.Println("hit:", b.Get())
		b.Drop()
	}
	a.Drop()
	_, ok := cached.Upgrade()
	fmt.Println("after the last Drop:", ok)
	// Output:
	// hit: page
	// after the last Drop: false
}

func ExampleArc_MakeUnique() {
	mine := arc.New([]int{1, 2}, nil)
	defer mine.Drop()
	snapshot := mine.Clone()
	defer snapshot.Drop()

	mine.MakeUnique(slices.Clone)
	mine.Get()[0] = 9
	mine.TryUpdate(func(s []int) []int { return append(s, 3) })
	fmt.Println(mine.Get(), snapshot.Get())
	// Output: [9 2 3] [1 2]
}

func ExampleArc_IntoInner() {
	a := arc.New("result", nil)
	b := a.Clone()
	_, ok := a.TryUnwrap() // fails, and a is still an owner
	_, first := a.IntoInner()
	value, second := b.IntoInner()
	fmt.Println(ok, first, second, value)
	// Output: false false true result
}

// A request keeps the configuration that it started with.
func ExampleSlot() {
	retire := func(version string) { fmt.Println("retired", version) }
	var config arc.Slot[string]
	config.Store(arc.New("v1", retire))

	request, _ := config.Load()
	config.Store(arc.New("v2", retire))
	fmt.Println("finished with", request.Get())
	request.Drop()

	if last, ok := config.Take(); ok {
		last.Drop()
	}
	// Output:
	// finished with v1
	// retired v1
	// retired v2
}

func ExampleSlot_CompareAndSwap() {
	var version arc.Slot[int]
	version.Store(arc.New(1, nil))

	for swapped := false; !swapped; {
		old, _ := version.Load()
		swapped = version.CompareAndSwap(old, arc.New(old.Get()+1, nil))
		old.Drop()
	}

	last, _ := version.Take()
	fmt.Println(last.IntoInner())
	// Output: 2 true
}

func ExamplePool() {
	buffers := arc.NewPool(16, func() *bytes.Buffer {
		fmt.Println("new buffer")
		return new(bytes.Buffer)
	}, nil)

	for _, message := range []string{"one", "two"} {
		a := buffers.Get()
		a.Get().Reset() // it is as its last owners left it
		a.Get().WriteString(message)
		fmt.Println(a.Get())
		a.Drop()
	}
	// Output:
	// new buffer
	// one
	// two
}
