//go:build fenced

package record_test

import (
	"fmt"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/mem"
)

func TestCallsOfAnObject(t *testing.T) {
	var b box
	expect(t, recorded(t, func() {
		b.Add(2)
		b.Do(func() {
			b.label.Set(1)
			b.Add(3)
		})
		(*box)(nil).Do(func() {})
	}),
		"object id:1 name:box",
		"atomic id:2 val:0 of:1 name:count",
		"call id:1 name:Add vals:[2]", "update id:2 ord:rlx old:0 val:2 rf:0 w:1", "return vals:[2]",
		"call id:1 name:Do",
		"cell id:3", "write id:3 ord:na val:1 w:1",
		"call id:1 name:Add vals:[3]", "update id:2 ord:rlx old:2 val:5 rf:1 w:2", "return vals:[5]",
		"return")
}

func TestArraysAndSlices(t *testing.T) {
	table := struct {
		none  []mem.Int64        `fenced:"none"`
		flags [2]mem.Bool        `fenced:"flags"`
		slots []mem.Cell[int8]   `fenced:"slots"`
		mark  mem.Cell[struct{}] `fenced:"mark"`
		next  mem.Pointer[box]   `fenced:"next"`
	}{slots: make([]mem.Cell[int8], 3)}
	table.flags[1].Store(true, mem.Relaxed)
	table.slots[2].Set(-4)
	expect(t, recorded(t, func() {
		mem.Begin(&table, "table", "First").End()
		mem.Begin(&table, "table", "Second").End()
		table.slots[1].Set(7)
		table.slots[2].Get()
	}),
		"object id:1 name:table",
		"atomic id:2 val:0 of:1 name:flags len:2", "reset id:2 i:1 val:1",
		"cell id:3 of:1 name:slots len:3", "reset id:3 i:2 val:-4",
		"cell id:4 of:1 name:mark",
		"atomic id:5 val:0 of:1 name:next",
		"call id:1 name:First", "return", "call id:1 name:Second", "return",
		"write id:3 i:1 ord:na val:7 w:1", "read id:3 i:2 ord:na val:-4 rf:0")
}

func TestLoneLocationIsForgottenOnJoiningAnObject(t *testing.T) {
	var b box
	expect(t, recorded(t, func() {
		b.count.Store(5, mem.Relaxed)
		b.Do(func() {})
	}),
		"atomic id:1 val:0", "write id:1 ord:rlx val:5 w:1",
		"object id:2 name:box", "atomic id:3 val:0 of:2 name:count", "forget id:1", "reset id:3 val:5",
		"call id:2 name:Do", "return")
}

func TestWrongStructuresPanic(t *testing.T) {
	type untagged struct{ Count mem.Int64 }
	type mistagged struct {
		Count int64 `fenced:"count"`
	}
	type twins struct {
		A, B mem.Int64 `fenced:"count"`
	}
	for cause, begin := range map[string]func(){
		"needs a pointer to a struct": func() { mem.Begin(new(int), "s", "Op") },
		"two fields of":               func() { mem.Begin(new(twins), "s", "Op") },
		"needs a field":               func() { mem.Begin(new(untagged), "s", "Op") },
		"field Count of":              func() { mem.Begin(new(mistagged), "s", "Op") },
	} {
		expect(t, recorded(t, func() {
			if got := fmt.Sprint(panicOf(begin)); !strings.Contains(got, cause) {
				t.Errorf("got the panic %q, want %q", got, cause)
			}
		}))
	}
}

func (b *box) Recovering(body func()) {
	defer mem.Begin(b, "box", "Recovering").End()
	defer func() { _ = recover() }()
	body()
}

// A defer in a loop is run by the runtime, and not by code in the function.
func (b *box) Looping(body func()) {
	for range 2 {
		defer mem.Begin(b, "box", "Looping").End()
	}
	body()
}

func TestReturnOrUnwind(t *testing.T) {
	var b box
	fine := func() {}
	fail := func() { panic("on purpose") }
	for name, test := range map[string]struct {
		body func()
		want string
	}{
		"return":         {func() { b.Do(fine) }, "return"},
		"panic":          {func() { b.Do(fail) }, "unwind"},
		"nil pointer":    {func() { b.Do(nil) }, "unwind"},
		"Goexit":         {func() { b.Do(runtime.Goexit) }, "unwind"},
		"nested":         {func() { b.Do(func() { b.Do(fail) }) }, "unwind unwind"},
		"recovered":      {func() { b.Recovering(func() { b.Do(fail) }) }, "unwind return"},
		"loop":           {func() { b.Looping(fine) }, "return return"},
		"loop, panic":    {func() { b.Looping(fail) }, "unwind unwind"},
		"during a panic": {func() { defer b.Do(fine); fail() }, "return"},
		"during Goexit":  {func() { defer b.Do(fine); runtime.Goexit() }, "return"},
		"second panic":   {func() { defer b.Do(fail); fail() }, "unwind"},
	} {
		t.Run(name, func(t *testing.T) {
			events := only(recorded(t, func() {
				var one sync.WaitGroup
				one.Go(func() { panicOf(test.body) })
				one.Wait()
			}), event.Call, event.Return, event.Unwind)
			expect(t, only(events, event.Return, event.Unwind), strings.Fields(test.want)...)
			if first, last := events[0], events[len(events)-1]; first.Thread != last.Thread {
				t.Errorf("%+v ends with %+v", first, last)
			}
		})
	}
}
