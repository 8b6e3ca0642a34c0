//go:build fenced

package wake

import (
	"context"
	"testing"

	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
)

func TestExplore(t *testing.T) { checktest.Explore(t, scenarios) }

func TestOrdersAreNeeded(t *testing.T) { checktest.Audit(t, "internal/wake", scenarios) }

var scenarios = []checktest.Scenario{
	{Name: "1 publication", Body: publications(1)},
	{Name: "3 publications", Body: publications(3), Large: true},
}

// publications has the waiter wait for each in turn. A lost wake-up leaves it stuck.
func publications(n uint32) func(testing.TB) {
	return func(t testing.TB) {
		var w Waiter
		var count mem.Uint32
		checktest.All(func() {
			for i := range n {
				publish(&w, &count, i+1)
			}
		}, func() {
			for i := range n {
				if err := w.Await(context.Background(), func() bool { return count.Load(mem.Relaxed) > i }); err != nil {
					t.Error(err)
				}
			}
		})
	}
}
