//go:build fenced

package checker_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/fenced-go/fenced/arc"
	"github.com/fenced-go/fenced/checker"
)

func ExampleRecord() {
	var trace bytes.Buffer
	err := checker.Record(&trace, func() {
		a := arc.New("buffer", nil)
		b := a.Clone()
		wait := checker.Go(func() { b.Get() }) // forgets to drop b
		a.Drop()
		wait()
	})
	if err != nil {
		log.Fatal(err)
	}
	report, err := checker.Replay("example", &trace)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Verdict, "-", report.Violations[0].Message)
	// Output: violated - a handle was never dropped, so its value was never released
}
