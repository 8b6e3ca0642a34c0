//go:build !race && !purego && !fenced

package buildtest

import (
	"os"
	"strings"
	"testing"
)

// TryPush and TryPop are over the compiler's budget.
func TestFastPathsInlineIntoTheCaller(t *testing.T) {
	want := []string{
		"mem.Fence", "mem.(*Edge).Release", "mem.(*Edge).Acquire",
		"spinlock.(*Mutex).Lock", "spinlock.(*Mutex).TryLock", "spinlock.(*Mutex).Unlock",
		"arc.Arc[go.shape.int].Get", "arc.Arc[go.shape.int].Clone", "arc.(*Arc[go.shape.int]).Drop",
	}
	methods := func(receiver string, names ...string) {
		for _, name := range names {
			want = append(want, receiver+"."+name)
		}
	}
	for _, name := range []string{"Int32", "Int64", "Uint32", "Uint64"} {
		methods("mem.(*"+name+")", "Load", "Store", "Add", "Swap", "CompareAndSwap")
	}
	methods("mem.(*Bool)", "Load", "Store", "Swap", "CompareAndSwap")
	methods("mem.(*Pointer[go.shape.int])", "Load", "Store", "Swap", "CompareAndSwap")
	methods("mem.(*Cell[go.shape.int])", "Get", "Set", "Take")
	methods("faa.(*Int64)", "Load", "Store", "Add", "Sub", "Inc", "Dec", "FetchAdd", "FetchAddExplicit",
		"Swap", "CompareAndSwap", "Update", "UpdateExplicit")

	for _, tags := range []string{"", "purego"} {
		decisions := runGo(t, "build", "-tags="+tags, "-gcflags=-m", "-o", os.DevNull, probe)
		for _, function := range want {
			if !strings.Contains(decisions, "inlining call to "+function+"\n") {
				t.Errorf("with tags %q, %s does not inline", tags, function)
			}
		}
	}
}
