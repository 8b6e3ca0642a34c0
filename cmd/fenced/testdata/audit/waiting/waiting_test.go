package waiting

import (
	"os"
	"testing"
	"time"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/mem"
)

// TestWaitsOnceWeakened hangs from its second run on, and says so with a file.
func TestWaitsOnceWeakened(t *testing.T) {
	checker.Explore(t, func() { new(mem.Bool).Load(mem.Acquire) })
	t.TempDir()
	if os.Mkdir(os.Getenv("MARKS")+"/ran", 0o777) != nil {
		_ = os.Mkdir(os.Getenv("MARKS")+"/waiting", 0o777)
		time.Sleep(time.Hour)
	}
}
