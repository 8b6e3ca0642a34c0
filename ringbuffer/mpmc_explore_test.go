//go:build fenced

package ringbuffer

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/checktest"
	"github.com/fenced-go/fenced/mem"
)

func TestExploreMPMC(t *testing.T) { checktest.Explore(t, mpmcScenarios) }

func TestMPMCOrdersAreNeeded(t *testing.T) {
	checktest.SkipLarge(t)
	checktest.AuditFiles(t, "ringbuffer", mpmcScenarios, func(file string) bool { return !outsideMPMC(file) })
}

func outsideMPMC(file string) bool { return !strings.HasPrefix(file, "mpmc") }

// See mpmcScript for the notation. A ring's last slot never takes the fast path.
var mpmcScenarios = []checktest.Scenario{
	mpmcSmall("one item", 1, "", "+", "-"),
	mpmcSmall("a slot is used again", 1, "+", "+", "-"),
	mpmcSmall("one item, on the fast path", 2, "", "+", "-"),
	mpmcSmall("a consumer falls asleep during a fast push", 2, "", "+", "G"),
	mpmcSmall("a producer falls asleep during a fast pop", 2, "++", "P", "-"),
	mpmcSmall("batches", 2, "", "B", "b"),
	mpmcSmall("batches use slots again", 2, "++", "B", "b"),
	mpmcSmall("neither of two pushes into a nearly empty ring is told full", 2, "", "+", "+"),
	mpmcSmall("a stalled push does not make the ring empty", 2, "", "+", "+-"),
	mpmcSmall("a stalled pop does not make the ring full", 2, "++", "-", "-+"),
	mpmcSmall("not both full and empty", 2, "+", "++", "--"),
	mpmcSmall("a consumer falls asleep during a push", 1, "", "+", "G"),
	mpmcSmall("a producer falls asleep during a pop", 1, "+", "P", "-"),
	mpmcSmall("a consumer falls asleep during a batch", 2, "", "B", "G"),
	mpmcSmall("a producer falls asleep during a batch", 1, "+", "P", "b"),
	mpmcSmall("Close wakes a consumer", 1, "", "G", "x"),
	mpmcSmall("Close wakes a producer", 1, "+", "P", "x"),
	mpmcSmall("Len", 1, "", "+-", "L"),

	mpmcLarge("two producers and a consumer", 2, "", "+", "+", "--"),
	mpmcLarge("a producer and two consumers", 2, "+", "+", "-", "-"),
	mpmcLarge("three goroutines on one slot", 1, "", "+-", "+", "-"),
	mpmcLarge("a batch beside single calls", 3, "+-+", "B", "+", "b"),
	mpmcLarge("Len beside both sides", 1, "+", "+", "-", "L"),
	mpmcLarge("Close during a fast push", 2, "", "+", "x", "G"),
	mpmcLarge("Close in mid-push", 1, "", "+", "x", "G"),
	mpmcLarge("Close wakes two consumers", 1, "", "G", "G", "x"),
	mpmcLarge("Close wakes two producers", 1, "+", "P", "P", "x"),
	mpmcLarge("one batch wakes two consumers", 2, "", "G", "G", "B"),
	mpmcLarge("one batch wakes two producers", 2, "++", "P", "P", "b"),
	mpmcLarge("blocking calls on both sides", 1, "", "PP", "GG"),
	mpmcLarge("a cancellation races a wake-up", 1, "", "C", "+", "c"),
	{Name: "a canceled consumer strands no other", Body: mpmcStrandsNobody, Large: true},
}

func mpmcSmall(name string, capacity int, setup string, goroutines ...string) checktest.Scenario {
	return checktest.Scenario{Name: name, Body: func(t testing.TB) {
		mpmcScript(t, NewMPMC[*mem.Cell[int]](capacity), setup, goroutines...)
	}}
}

func mpmcLarge(name string, capacity int, setup string, goroutines ...string) checktest.Scenario {
	s := mpmcSmall(name, capacity, setup, goroutines...)
	s.Large = true
	return s
}

// If the canceled consumer leaves without the item, only a wake-up ends the other's wait.
func mpmcStrandsNobody(t testing.TB) {
	q := NewMPMC[int](1)
	ctx, cancel := checktest.WithCancel()
	var errs [2]error
	checktest.All(func() {
		if _, errs[0] = q.Pop(ctx); errs[0] == nil {
			q.Close()
		}
	}, func() { _, errs[1] = q.Pop(context.Background()) }, func() {
		cancel()
		q.TryPush(1)
	})
	if (errs[0] == nil) == (errs[1] == nil) {
		t.Errorf("one item, and the pops returned %v", errs)
	}
}

// The spec counts items from 0 and without bound, so it is left out here.
func TestPresetMPMCPositionsWrapAroundInEveryExecution(t *testing.T) {
	var presets []checktest.Scenario
	for capacity := 1; capacity <= 3; capacity++ {
		presets = append(presets, checktest.Scenario{
			Name: fmt.Sprint("capacity ", capacity), Options: []checker.Option{checker.Only()}, Large: true,
			Body: func(t testing.TB) {
				q := NewMPMC[*mem.Cell[int]](capacity)
				mpmcPreset(q, -q.lap)
				mpmcScript(t, q, strings.Repeat("+-", capacity-1), "++", "--")
			},
		})
	}
	checktest.Explore(t, presets)
}

// mpmcCall is a call that has been made, and the items that it moved.
type mpmcCall struct {
	kind  rune
	items []int
	err   error
}

// mpmcScript makes the calls in setup, runs a goroutine for each other string, and
// drains the ring. Some order of all the calls must explain their results.
//
//	TryPush +   Push P   TryPushBatch of two B   Close x   cancel c
//	TryPop  -   Pop  G   TryPopBatch of two  b   Len   L   Pop until canceled C
func mpmcScript(t testing.TB, q *MPMC[*mem.Cell[int]], setup string, goroutines ...string) {
	ctx, cancel := checktest.WithCancel()
	run := func(me int, script string) (calls []mpmcCall) {
		for i, kind := range script {
			switch kind {
			case 'c':
				cancel()
			case 'L':
				if n := q.Len(); n < 0 || n > q.Cap() {
					t.Errorf("Len = %d", n)
				}
			default:
				calls = append(calls, mpmcMakeCall(ctx, q, kind, 100*me+10*i))
			}
		}
		return calls
	}
	model := mpmcModel{capacity: q.Cap()}
	for _, call := range run(0, setup) {
		model, _ = model.after(call)
	}
	calls := make([][]mpmcCall, len(goroutines))
	checktest.Each(len(goroutines), func(i int) { calls[i] = run(i+1, goroutines[i]) })
	var left []int
	for item, ok := q.TryPop(); ok; item, ok = q.TryPop() {
		left = append(left, item.Take())
	}
	if !model.explains(calls, left) {
		t.Errorf("no order of the calls %v takes a ring from %v to %v", calls, model.items, left)
	}
}

// mpmcMakeCall uses cells as items, so that the checker sees them change hands.
func mpmcMakeCall(ctx context.Context, q *MPMC[*mem.Cell[int]], kind rune, number int) mpmcCall {
	call, cells, n := mpmcCall{kind: kind}, []*mem.Cell[int]{{}, {}}, 0
	pushes := strings.ContainsRune("+PB", kind)
	if pushes {
		cells[0].Set(number)
		cells[1].Set(number + 1)
	}
	if kind != 'C' {
		ctx = context.Background()
	}
	var ok bool
	switch kind {
	case '+':
		ok = q.TryPush(cells[0])
	case '-':
		cells[0], ok = q.TryPop()
	case 'P':
		call.err = q.Push(ctx, cells[0])
		ok = call.err == nil
	case 'G', 'C':
		cells[0], call.err = q.Pop(ctx)
		ok = call.err == nil
	case 'B':
		n = q.TryPushBatch(cells)
	case 'b':
		n = q.TryPopBatch(cells)
	case 'x':
		q.Close()
	}
	if ok {
		n = 1
	}
	for i := range n {
		if pushes {
			call.items = append(call.items, number+i)
		} else {
			call.items = append(call.items, cells[i].Take())
		}
	}
	return call
}

// after reports whether a call could have had its result, if it came next.
func (m mpmcModel) after(call mpmcCall) (mpmcModel, bool) {
	n := len(call.items)
	switch pushes := strings.ContainsRune("+PB", call.kind); {
	case call.kind == 'x':
		m.closed = true
		return m, true
	case errors.Is(call.err, ErrClosed):
		return m, m.closed && (pushes || len(m.items) == 0)
	case pushes && n == 0:
		return m, m.closed || len(m.items) == m.capacity
	case n == 0:
		return m, len(m.items) == 0
	case pushes:
		m.items = slices.Concat(m.items, call.items)
		return m, !m.closed && len(m.items) <= m.capacity
	case n > len(m.items) || !slices.Equal(m.items[:n], call.items):
		return m, false
	}
	m.items = m.items[n:]
	return m, true
}

func (m mpmcModel) explains(calls [][]mpmcCall, left []int) bool {
	done := true
	for i, own := range calls {
		if len(own) == 0 {
			continue
		}
		done = false
		rest := slices.Clone(calls)
		rest[i] = own[1:]
		if next, ok := m.after(own[0]); ok && next.explains(rest, left) {
			return true
		}
	}
	return done && slices.Equal(m.items, left)
}
