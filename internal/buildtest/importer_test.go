//go:build !race && !purego && !fenced

package buildtest

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// Generic code is compiled in the package that instantiates it, which has the bodies
// of mem's methods only if some package that it imports passes them on.
func TestAccessesInlineWhereMemIsNotImported(t *testing.T) {
	assembly := runGo(t, "build", "-gcflags=-S", "-o", os.DevNull, "./testdata/importer")
	if !strings.Contains(assembly, "CMPXCHGQ") {
		t.Fatal("the listing has no compare-and-swap")
	}
	if call := regexp.MustCompile(`CALL\s+\S+/mem\.\(\*(Int64|Uint64|Bool)\)\S+`).FindString(assembly); call != "" {
		t.Errorf("an access is not inlined: %s", call)
	}
}

func TestGuardedInlinesItsAccessesOnItsOwn(t *testing.T) {
	assembly := runGo(t, "build", "-gcflags=-S", "-o", os.DevNull, "./testdata/guarded")
	if !strings.Contains(assembly, "Guarded[go.shape.int]") {
		t.Fatal("the listing has no method of Guarded")
	}
	if call := regexp.MustCompile(`CALL\s+\S+/mem\.\(\*Int64\)\S+`).FindString(assembly); call != "" {
		t.Errorf("an access is not inlined: %s", call)
	}
}
