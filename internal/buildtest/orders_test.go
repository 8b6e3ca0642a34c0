//go:build !race && !purego && !fenced

package buildtest

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestMeaninglessOrdersDoNotCompile(t *testing.T) {
	const path = "testdata/orders/orders.go"
	source, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	complaints, err := tryGo(t, "build", "-gcflags=-e", "./testdata/orders")
	if err == nil {
		t.Fatalf("%s compiles", path)
	}
	for i, line := range strings.Split(string(source), "\n") {
		refused := strings.Contains(complaints, fmt.Sprintf("orders.go:%d:", i+1))
		if want := strings.Contains(line, "// refused"); refused != want {
			t.Errorf("%s:%d: refused = %t, want %t: %s", path, i+1, refused, want, strings.TrimSpace(line))
		}
	}
	if t.Failed() {
		t.Log(complaints)
	}
}
