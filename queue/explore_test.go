//go:build fenced

package queue

import (
	"slices"
	"testing"

	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
)

func TestExplore(t *testing.T) { checktest.Explore(t, scenarios) }

func TestOrdersAreNeeded(t *testing.T) { checktest.Audit(t, "queue", scenarios) }

var scenarios = []checktest.Scenario{
	{Name: "a push and a pop", Body: script("+", "-"), Executions: 2},
	{Name: "a pop after a push, beside a stalled push", Body: script("+", "+-")},
	{Name: "two pushes and a pop", Body: script("+", "+", "-")},
	{Name: "two pushes in order and two pops", Body: script("++", "-", "-")},
	{Name: "a pop after a push, beside two pushes", Body: script("+", "+", "+-"), Large: true},
	{Name: "two pushes each, and two pops", Body: script("++", "++", "--"), Large: true},
	{Name: "three pushes and two pops", Body: script("+-", "+-", "+"), Large: true},
}

// script runs a goroutine for each string, in which + is a push and - a pop, and then
// drains the queue. Items are cells that only the queue hands over. The spec checks
// their order, and each "empty".
func script(goroutines ...string) func(testing.TB) {
	return func(t testing.TB) {
		q := New[*mem.Cell[int]]()
		pushed, popped := make([][]int, len(goroutines)), make([][]int, len(goroutines))
		checktest.Each(len(goroutines), func(me int) {
			for i, call := range goroutines[me] {
				if call == '+' {
					item := new(mem.Cell[int])
					item.Set(10*me + i)
					q.Push(item)
					pushed[me] = append(pushed[me], 10*me+i)
				} else if item, ok := q.TryPop(); ok {
					popped[me] = append(popped[me], item.Take())
				}
			}
		})
		in, out := slices.Concat(pushed...), slices.Concat(popped...)
		for item, ok := q.TryPop(); ok; item, ok = q.TryPop() {
			out = append(out, item.Take())
		}
		if slices.Sort(out); !slices.Equal(in, out) {
			t.Errorf("%v went in, and %v came out", in, out)
		}
	}
}
