//go:build fenced

package checker_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/mem"
	"github.com/fenced-go/fenced/spinlock"
)

// loops has bodies that wait, and all that each can return.
var loops = map[string]struct {
	body func() string
	want string
}{
	"a spin on a flag": {func() string {
		var ready mem.Bool
		var data mem.Cell[string]
		var got string
		all(func() {
			for !ready.Load(mem.Acquire) {
				runtime.Gosched()
			}
			got = data.Get()
		}, func() { data.Set("sent"); ready.Store(true, mem.Release) })
		return got
	}, "sent"},
	"a spin on two flags, with a fence": {func() string {
		var a, b mem.Bool
		all(func() {
			for !a.Load(mem.Relaxed) || !b.Load(mem.Relaxed) {
				mem.Fence(mem.Acquire)
			}
		}, func() { a.Store(true, mem.Relaxed) }, func() { b.Store(true, mem.Relaxed) })
		return "ended"
	}, "ended"},
	"a test-and-set lock": {func() string {
		var held mem.Bool
		var total mem.Cell[int]
		total.Set(0)
		each(3, func(int) {
			for held.Swap(true, mem.Acquire) {
				runtime.Gosched()
			}
			total.Set(total.Get() + 1)
			held.Store(false, mem.Release)
		})
		return fmt.Sprint(total.Get())
	}, "3"},
	"a retried compare-and-swap of a pointer": {func() string {
		type node struct {
			value int
			next  mem.Cell[*node]
		}
		var top mem.Pointer[node]
		each(3, func(i int) {
			for n := (&node{value: i}); ; {
				next := top.Load(mem.Relaxed)
				if n.next.Set(next); top.CompareAndSwap(next, n, mem.Release, mem.Relaxed) {
					return
				}
			}
		})
		var order []byte
		for n := top.Load(mem.Acquire); n != nil; n = n.next.Get() {
			order = fmt.Append(order, n.value)
		}
		return string(order)
	}, "012 021 102 120 201 210"},
	"a wait that offers a new pointer each time": {func() string {
		var owner mem.Pointer[int]
		each(2, func(i int) {
			for !owner.CompareAndSwap(nil, new(i), mem.Acquire, mem.Relaxed) {
				runtime.Gosched()
			}
			owner.Store(nil, mem.Release)
		})
		return "ended"
	}, "ended"},
	"a loop that remembers what it saw": {func() string {
		var x mem.Int64
		sawOne := false
		all(func() {
			for v := int64(0); v != 2; {
				v = x.Load(mem.Relaxed)
				sawOne = sawOne || v == 1
			}
		}, func() { x.Store(1, mem.Relaxed); x.Store(2, mem.Relaxed) })
		return fmt.Sprint(sawOne)
	}, "false true"},
	"equal rounds that each needed a write": {func() string {
		var x mem.Bool
		rises := 0
		all(func() {
			for !x.Load(mem.Relaxed) && x.Load(mem.Relaxed) {
				rises++
			}
		}, func() {
			for _, value := range []bool{true, false, true} {
				x.Store(value, mem.Relaxed)
			}
		})
		return fmt.Sprint(rises)
	}, "0 1 2"},
	"a loop that gives up is no spin": {func() string {
		var ready mem.Bool
		tries := 0
		all(func() {
			for tries < 5 && !ready.Load(mem.Relaxed) {
				tries++
			}
		}, func() { ready.Store(true, mem.Relaxed) })
		return fmt.Sprint(tries)
	}, "0 1 2 3 4 5"},
	"nor is one that spins for a long time before it parks": {func() string {
		var ready mem.Bool
		var parker mem.Parker
		how := "spun"
		all(func() {
			for range 150 {
				if ready.Load(mem.Relaxed) {
					return
				}
			}
			parker.Park()
			how = "parked"
		}, func() { ready.Store(true, mem.Relaxed); parker.Unpark() })
		return how
	}, "parked spun"},
	"a parked goroutine is woken": {func() string {
		var parker mem.Parker
		var data mem.Cell[string]
		var got string
		all(func() { parker.Park(); got = data.Get() }, func() { data.Set("sent"); parker.Unpark() })
		return got
	}, "sent"},
}

func TestLoopsGiveAFiniteSearch(t *testing.T) {
	for name, c := range loops {
		t.Run(name, func(t *testing.T) {
			if got, x := outcomes(t, c.body); got != c.want || x.Verdict != checker.Holds {
				t.Fatalf("want %q, got %q:\n%v", c.want, got, x)
			}
			if _, x := outcomes(t, c.body, checker.Random(1, 50)); x.Executions != 50 {
				t.Fatalf("every sample should end:\n%v", x)
			}
		})
	}
}

// sleeper is the lost wake-up: each side stores, and then loads the other's flag.
func sleeper(store mem.StoreOrder, load mem.LoadOrder) func() {
	return func() {
		var ready, sleeping mem.Bool
		var parker mem.Parker
		all(func() {
			if sleeping.Store(true, store); !ready.Load(load) {
				parker.Park()
			}
		}, func() {
			if ready.Store(true, store); sleeping.Load(load) {
				parker.Unpark()
			}
		})
	}
}

func TestStuckOnlyWhenNoWriteCanEndTheWait(t *testing.T) {
	checker.Explore(t, sleeper(mem.SeqCst, mem.SeqCst))

	for want, body := range map[string]func(){
		"goroutine 2 is parked": sleeper(mem.Release, mem.Acquire),
		"goroutine 2 repeats this loop": func() {
			var x mem.Int64
			all(func() {
				for x.Load(mem.Acquire) != 1 {
					runtime.Gosched()
				}
			}, func() { x.Store(1, mem.Release); x.Store(2, mem.Release) })
		},
		"goroutine 3 repeats this loop": func() {
			var locks [2]mem.Bool
			each(2, func(i int) {
				for _, lock := range []*mem.Bool{&locks[i], &locks[1-i]} {
					for lock.Swap(true, mem.Acquire) {
						runtime.Gosched()
					}
					defer lock.Store(false, mem.Release)
				}
			})
		},
	} {
		for _, options := range [][]checker.Option{nil, {checker.Random(1, 1000)}} {
			if x := failing(t, "stuck", body, options...); !strings.Contains(x.String(), want) {
				t.Errorf("no %q in:\n%v", want, x)
			}
		}
	}
}

func TestALoopThatWritesIsUndecided(t *testing.T) {
	expectUndecided(t, "writes as it waits", func() {
		var beat, ready mem.Bool
		all(func() {
			for !ready.Load(mem.Relaxed) {
				beat.Store(true, mem.Relaxed)
			}
		}, func() { ready.Store(true, mem.Relaxed) })
	})
	expectUndecided(t, "explore_loop_test.go:", func() {
		for lock := new(spinlock.Mutex); lock.TryLock(); {
			lock.Unlock()
		}
	})
	expectUndecided(t, "limit of 10000 steps", func() {
		for x := new(mem.Int64); x.Add(1, mem.Relaxed) > 0; {
			runtime.Gosched()
		}
	})
}

func TestASpinOnACellIsARace(t *testing.T) {
	failing(t, "data-race", func() {
		var ready mem.Cell[bool]
		ready.Set(false)
		all(func() {
			for !ready.Get() {
				runtime.Gosched()
			}
		}, func() { ready.Set(true) })
	}, checker.MaxSteps(100))
}

// Each way tells a goroutine whether to give up, without a value that it loads.
func TestALoopMayEndInOneExecutionAndNotInAnother(t *testing.T) {
	for name, tell := range map[string]func(choose func() bool, wait func(giveUp bool)){
		"a closure": func(choose func() bool, wait func(bool)) {
			giveUp := choose()
			all(func() { wait(giveUp) })
		},
		"a pointer": func(choose func() bool, wait func(bool)) {
			var p mem.Pointer[bool]
			all(func() { p.Store(new(choose()), mem.Release) }, func() {
				if giveUp := p.Load(mem.Acquire); giveUp != nil {
					wait(*giveUp)
				}
			})
		},
		"a fence": func(choose func() bool, wait func(bool)) {
			var set mem.Bool
			var giveUp bool
			all(func() { giveUp = choose(); set.Store(true, mem.Release) }, func() {
				if set.Load(mem.Relaxed) {
					mem.Fence(mem.Acquire)
					wait(giveUp)
				}
			})
		},
		"a cell": func(choose func() bool, wait func(bool)) {
			var set mem.Bool
			var giveUp mem.Cell[[1]bool]
			all(func() { giveUp.Set([1]bool{choose()}); set.Store(true, mem.Release) }, func() {
				if set.Load(mem.Acquire) {
					wait(giveUp.Get()[0])
				}
			})
		},
	} {
		for _, when := range []bool{false, true} {
			t.Run(fmt.Sprint(name, " ", when), func(t *testing.T) {
				failing(t, "panic", func() {
					var coin, done mem.Bool
					all(func() { coin.Store(true, mem.Relaxed); done.Store(true, mem.Relaxed) }, func() {
						tell(func() bool { return coin.Load(mem.Relaxed) == when }, func(giveUp bool) {
							for tries := 0; !done.Load(mem.Relaxed); tries++ {
								if giveUp && tries == 5 {
									panic("gave up")
								}
							}
						})
					})
				})
			})
		}
	}
}

func TestAFailureBesideALoopIsReportedOnce(t *testing.T) {
	for want, body := range map[string]func(testing.TB){
		"left this loop after the steps below and 3 more": func(t testing.TB) {
			var ready mem.Bool
			all(func() {
				for range 5 {
					if ready.Load(mem.Relaxed) {
						return
					}
				}
				t.Error("gave up")
			}, func() { ready.Store(true, mem.Relaxed) })
		},
		"goroutine 3 loaded 0": func(t testing.TB) {
			var ready mem.Bool
			all(func() { t.Fatal("gave up") }, func() {
				for !ready.Load(mem.Relaxed) {
					runtime.Gosched()
				}
			})
		},
	} {
		var options []checker.Option
		for range 2 {
			var x *checker.Exploration
			spy := spyOn(t, func(t testing.TB) { x = checker.Explore(t, func() { body(t) }, options...) })
			if strings.Count(spy.failures, "gave up\n") != 1 || x.Violations[0].Kind != "test-failed" || !strings.Contains(x.String(), want) {
				t.Errorf("want one failure, with %q:\n%s", want, spy.failures)
			}
			options = []checker.Option{checker.Rerun(x.Token)}
		}
	}
}

func TestALoopOf1024RoundsIsBounded(t *testing.T) {
	spin := func(rounds int) func() {
		return func() {
			var never mem.Bool
			for range rounds {
				never.Load(mem.Relaxed)
			}
			panic("gave up")
		}
	}
	if x := failing(t, "stuck", spin(2000)); !strings.Contains(x.String(), "1024 equal rounds") {
		t.Error(x)
	}
	failing(t, "panic", spin(1024))
}
