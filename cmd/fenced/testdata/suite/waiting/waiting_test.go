package waiting

import (
	"fmt"
	"testing"
	"time"

	"github.com/fenced-go/fenced/faa"
)

func TestWaitsForASignal(t *testing.T) {
	new(faa.Int64).Add(1)
	fmt.Println("waiting")
	time.Sleep(time.Minute)
	t.Error("no signal came")
}
