package checktest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/checker"
)

const orderedSource = `package p
func a() { x.Load(mem.Acquire); x.Load(mem.Relaxed) }
func b() { x.Store(1, mem.Release) }
func c() { add(mem.SeqCst) }
func d() { add(mem.AcqRel) }
func add(order mem.Order) {
	x.Add(1, order)
}
const hidden = mem.Acquire
`

func TestAnOrderWithoutARowIsFound(t *testing.T) {
	directory := t.TempDir()
	for _, name := range []string{"p.go", "p_test.go"} {
		if err := os.WriteFile(filepath.Join(directory, name), []byte(orderedSource), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	missed, err := unaudited(directory, []checker.AuditedOrder{
		{File: "p.go", Line: 2, Order: "Acquire"}, {File: "other.go", Line: 3, Order: "Release"}, {File: "p.go", Line: 7, Order: "SeqCst"},
	})
	got := strings.ReplaceAll(strings.Join(missed, ", "), directory+string(filepath.Separator), "")
	if want := "p.go:3:23: mem.Release, p.go:5:16: mem.AcqRel, p.go:9:16: mem.Acquire"; err != nil || got != want {
		t.Fatalf("got %q (%v), want %q", got, err, want)
	}
}
