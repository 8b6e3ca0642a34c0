package checker_test

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/mem"
)

func TestGoCanBeAwaitedTwiceAndAfterGoexit(t *testing.T) {
	start, ran := make(chan struct{}), false
	wait := checker.Go(func() {
		<-start
		ran = true
		runtime.Goexit()
	})
	close(start)
	wait()
	wait()
	if !ran {
		t.Error("wait returned before the function ended")
	}
}

func ExampleGo() {
	var total mem.Cell[int]
	total.Set(1)
	wait := checker.Go(func() { total.Set(total.Get() + 1) })
	wait()
	fmt.Println(total.Get())
	// Output: 2
}
