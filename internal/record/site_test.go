//go:build fenced

package record_test

import (
	"os"
	"path"
	"strings"
	"sync"
	"testing"

	"github.com/fenced-go/fenced/arc"
	"github.com/fenced-go/fenced/faa"
	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/ringbuffer"
	"github.com/fenced-go/fenced/spinlock"
)

// expectSites compares the comments on the lines that the events of some kinds
// name with the words of want.
func expectSites(t *testing.T, events []event.Event, want string, kinds ...event.Kind) {
	t.Helper()
	source, err := os.ReadFile("site_test.go")
	check(t, err)
	lines := strings.Split(string(source), "\n")
	comments := map[int64]string{}
	var got []string
	for _, e := range only(events, append(kinds, event.Site)...) {
		switch file := path.Base(e.Name); {
		case e.Kind != event.Site:
			got = append(got, comments[e.Site])
		case file == "site_test.go":
			_, comment, _ := strings.Cut(lines[e.SourceLine-1], "// ")
			comments[e.ID] = strings.TrimSpace(comment)
		default:
			comments[e.ID] = file
		}
	}
	if got := strings.Join(got, " "); got != want {
		t.Errorf("the sites are\n\t%s\nwant\n\t%s", got, want)
	}
}

func inlinable(x *mem.Int64) int64 { return x.Load(mem.Relaxed) } // inlined

func TestSiteOfAnAccessIsTheLineThatCallsMem(t *testing.T) {
	var (
		x    mem.Int64
		flag mem.Bool
		p    mem.Pointer[int]
		c    mem.Cell[string]
		edge mem.Edge
	)
	expectSites(t, recorded(t, func() {
		x.Store(1, mem.Release)                             // store
		x.CompareAndSwap(1, 2, mem.Acquire, mem.Relaxed)    // cas
		flag.Swap(true, mem.AcqRel)                         // swap
		p.CompareAndSwap(nil, nil, mem.SeqCst, mem.Relaxed) // pointer
		c.Set("a")                                          // set
		c.Take()                                            // take
		mem.Fence(mem.SeqCst)                               // fence
		edge.Release()                                      // edge
		inlinable(&x)
		integer[int64](&x).Add(1, mem.Relaxed) // interface
		load := x.Load
		load(mem.Relaxed) // value
		panicOf(func() {
			defer edge.Release()
			panic("on purpose") // panic
		})
	}), "store cas swap pointer set take take fence edge inlined interface value panic",
		event.Read, event.Write, event.Update, event.Clear, event.Fence, event.EdgeRelease)
}

func TestSiteOfACallIsTheUsersLine(t *testing.T) {
	expectSites(t, recorded(t, func() {
		var n faa.Int64
		n.Add(1)                                   // add
		n.FetchAdd(1)                              // fetch
		n.FetchAddExplicit(1, mem.Relaxed)         // explicit
		n.Update(func(v int64) int64 { return v }) // update
		a := arc.New(1, nil)                       // new
		a.Get()                                    // get
		a.Drop()                                   // drop
		p, c := ringbuffer.NewSPSC[int](1)         // ring
		p.TryPush(1)                               // push
		c.TryPop()                                 // pop
	}), "add fetch explicit update new get drop ring push pop", event.Call)
}

// waking is a lock that wakes the waiter who unlocks it.
type waking struct {
	State mem.Bool `fenced:"state"`
	cond  sync.Cond
}

func (w *waking) Lock() { mem.Begin(w, "waking", "Lock").End() }

func (w *waking) Unlock() {
	defer mem.Begin(w, "waking", "Unlock").End()
	w.cond.Signal()
}

func TestSiteOfACallSkipsGoBetweens(t *testing.T) {
	expectSites(t, recorded(t, func() {
		var embedding struct {
			_ int
			spinlock.Mutex
		}
		locker := sync.Locker(&embedding)
		locker.Lock() // locker
		panicOf(func() {
			defer locker.Unlock()
			panic("on purpose") // panic
		})
		new(sync.Once).Do(locker.Lock) // once
		var w waking
		w.cond.L = &w
		w.cond.Wait() // wait
	}), "locker panic once wait wait", event.Call)
}

func (b *box) work() { b.Add(1) } // worker

func (b *box) Serve(done chan<- struct{}) {
	b.Add(1) // server
	close(done)
}

func (b *box) Close(done chan<- struct{}) {
	defer close(done)
	mem.Begin(b, "box", "Close").End() // itself
}

func TestSiteOfACallFromTheReceiversOwnCode(t *testing.T) {
	expectSites(t, recorded(t, func() {
		var b box
		b.work()
		b.Serve(make(chan struct{})) // caller
		served, closed := make(chan struct{}), make(chan struct{})
		go b.Serve(served)
		<-served
		go b.Close(closed)
		<-closed
	}), "worker caller server itself", event.Call)
}

func TestSiteIsDeclaredOnce(t *testing.T) {
	events := recorded(t, func() {
		for range 3 {
			mem.Fence(mem.Acquire)
		}
	})
	if sites := only(events, event.Site); len(sites) != 1 || events[0].Kind != event.Site {
		t.Errorf("got %+v", events)
	}
}
