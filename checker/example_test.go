package checker_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/fenced-go/fenced/checker"
)

// The flag is stored with release order, but loaded with relaxed.
func ExampleReplay() {
	const trace = `{"format":"fenced-trace","version":1}
{"e":"site","id":1,"name":"send.go","line":12}
{"e":"site","id":2,"name":"receive.go","line":30}
{"e":"cell","id":1,"name":"data"}
{"e":"atomic","id":2,"val":0}
{"e":"write","t":1,"id":1,"ord":"na","val":42,"w":1,"at":1}
{"e":"write","t":1,"id":2,"ord":"rel","val":1,"w":1,"at":1}
{"e":"read","t":2,"id":2,"ord":"rlx","val":1,"rf":1,"at":2}
{"e":"read","t":2,"id":1,"ord":"na","val":42,"rf":1,"at":2}
{"e":"end"}`

	report, err := checker.Replay("example", strings.NewReader(trace))
	if err != nil {
		log.Fatal(err)
	}
	for _, violation := range report.Violations {
		fmt.Println(violation.Kind)
		for _, step := range violation.Steps {
			fmt.Printf("%s:%d: goroutine %d %s\n", step.File, step.Line, step.Goroutine, step.What)
		}
	}
	// Output:
	// data-race
	// receive.go:30: goroutine 2 read data
	// send.go:12: goroutine 1 wrote data
}
