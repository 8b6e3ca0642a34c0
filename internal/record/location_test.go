//go:build fenced

package record_test

import (
	"bytes"
	"reflect"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/goroutine"
	"github.com/fenced-go/fenced/mem"
)

func TestValuesFromBeforeTheRecording(t *testing.T) {
	var x mem.Int64
	var set, taken mem.Cell[int]
	recorded(t, func() { x.Store(4, mem.Relaxed) })
	set.Set(0)
	taken.Set(1)
	taken.Take()
	expect(t, recorded(t, func() {
		x.Load(mem.Relaxed)
		set.Get()
		taken.Get()
	}),
		"atomic id:1 val:4", "read id:1 ord:rlx val:4 rf:0",
		"cell id:2 val:0", "read id:2 ord:na val:0 rf:0",
		"cell id:3", "read id:3 ord:na val:0 rf:0")
}

// assign is *to = *from, which go vet forbids for the types of mem.
func assign[T any](to, from *T) { reflect.ValueOf(to).Elem().Set(reflect.ValueOf(from).Elem()) }

func TestCopiesAndUnseenChanges(t *testing.T) {
	var x, saved mem.Int64
	expect(t, recorded(t, func() {
		x.Store(1, mem.Relaxed)
		assign(&saved, &x)
		x.Store(2, mem.Relaxed)
		assign(&x, &saved)
		x.Add(4, mem.Relaxed)
		saved.Load(mem.Relaxed)
		x = mem.Int64{}
		x.Load(mem.Relaxed)
	}),
		"atomic id:1 val:0", "write id:1 ord:rlx val:1 w:1", "write id:1 ord:rlx val:2 w:2",
		"reset id:1 val:1", "update id:1 ord:rlx old:1 val:5 rf:0 w:1",
		"atomic id:2 val:1", "read id:2 ord:rlx val:1 rf:0",
		"atomic id:3 val:0", "read id:3 ord:rlx val:0 rf:0")
}

func growStack(depth int) {
	if depth > 0 {
		growStack(depth - 1)
	} else {
		runtime.Gosched()
	}
}

func TestLocalVariablesOutlastAMoveOfTheStack(t *testing.T) {
	expect(t, only(recorded(t, func() {
		var (
			x mem.Int64
			c mem.Cell[int]
			e mem.Edge
			b box
		)
		for range 2 {
			x.Load(mem.Relaxed)
			c.Set(1)
			e.Release()
			b.Add(1)
			growStack(50_000)
		}
	}), event.Atomic, event.Cell, event.Edge, event.Object),
		"atomic id:1 val:0", "cell id:2", "edge id:3", "object id:4 name:box", "atomic id:5 val:0 of:4 name:count")
}

// watched is a trace that can be read while it is being written.
type watched struct {
	lock sync.Mutex
	file []byte
}

func (w *watched) Write(line []byte) (int, error) {
	w.lock.Lock()
	defer w.lock.Unlock()
	w.file = append(w.file, line...)
	return len(line), nil
}

func (w *watched) events(t *testing.T, kinds ...event.Kind) []event.Event {
	t.Helper()
	w.lock.Lock()
	defer w.lock.Unlock()
	return only(parse(t, bytes.NewReader(w.file)), kinds...)
}

// repeatUntil gives the runtime many chances to do what it does in its own time.
func repeatUntil(t *testing.T, done func() bool, step func()) {
	t.Helper()
	for attempt := 0; !done(); attempt++ {
		if attempt == 2000 {
			t.Fatal("the event never came")
		}
		step()
		runtime.Gosched()
	}
}

func TestFreeFollowsCollection(t *testing.T) {
	var output watched
	during(t, &output, func() {
		kept := new(box)
		kept.count.Load(mem.Relaxed) // 1, forgotten on joining the object
		kept.Add(1)                  // 2 and its field 3
		new(box).Add(1)              // 4 and its field 5
		new(mem.Cell[int]).Set(1)    // 6
		repeatUntil(t, func() bool { return len(output.events(t, event.Free)) >= 2 }, runtime.GC)
		new(mem.Edge).Release() // 7 shows that a later round has run too
		repeatUntil(t, func() bool { return len(output.events(t, event.Free)) >= 3 }, runtime.GC)
		runtime.KeepAlive(kept)
	})
	var freed []int64
	for _, e := range output.events(t, event.Free) {
		freed = append(freed, e.ID)
	}
	if slices.Sort(freed); !slices.Equal(freed, []int64{4, 6, 7}) {
		t.Errorf("freed %v", freed)
	}
}

func TestExitFollowsTheLastEventOfAGoroutine(t *testing.T) {
	if goroutine.Current().Descriptor == 0 {
		t.Skip("this build cannot see goroutines end")
	}
	var output watched
	during(t, &output, func() {
		repeatUntil(t, func() bool { return len(output.events(t, event.Exit)) >= 10 }, func() {
			var one sync.WaitGroup
			one.Go(func() {
				mem.Fence(mem.Acquire)
				mem.Fence(mem.Release)
			})
			one.Wait()
			mem.Fence(mem.SeqCst)
		})
	})
	last := map[int64]event.Kind{}
	for _, e := range output.events(t, event.Fence, event.Exit) {
		if last[e.Thread] == event.Exit || e.Kind == event.Exit && last[e.Thread] != event.Fence {
			t.Fatalf("%+v follows %q", e, last[e.Thread])
		}
		last[e.Thread] = e.Kind
	}
	if self := last[goroutine.Current().ID]; self != event.Fence {
		t.Errorf("the test's own goroutine ends with %q", self)
	}
}
