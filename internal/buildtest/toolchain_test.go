//go:build !race && !purego && !fenced

package buildtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
)

const (
	module = "github.com/fenced-go/fenced/"
	probe  = "./testdata/probe"
)

// sources are the directories whose code the tests compile.
var sources = []string{
	"mem", "arc", "spinlock", "faa", "ringbuffer", "queue", "internal/arch", "internal/backoff", "internal/proc", "internal/wake", "internal/hook",
	"internal/buildtest/testdata/probe", "internal/buildtest/testdata/orders", "internal/buildtest/testdata/copies",
	"internal/buildtest/testdata/importer", "internal/buildtest/testdata/guarded",
}

var hostArch = sync.OnceValues(func() (string, error) {
	output, err := exec.Command("go", "env", "GOHOSTARCH").Output()
	return strings.TrimSpace(string(output)), err
})

// tryGo runs the go command for linux/amd64, so every host tests the tuned code.
func tryGo(t *testing.T, args ...string) (string, error) {
	t.Helper()
	if testing.Short() {
		t.Skip("runs the compiler")
	}
	if host, err := hostArch(); err != nil {
		t.Fatal(err)
	} else if host != runtime.GOARCH {
		t.Skip("cross-compiled; the host's own build runs this test")
	}
	// The test cache watches what this process opens, but not what its children do.
	for _, directory := range sources {
		if _, err := os.ReadDir(filepath.Join("..", "..", directory)); err != nil {
			t.Fatal(err)
		}
	}
	command := exec.CommandContext(t.Context(), "go", args...)
	command.Env = append(os.Environ(), "GOOS=linux", "GOARCH=amd64", "CGO_ENABLED=0")
	output, err := command.CombinedOutput()
	return string(output), err
}

func runGo(t *testing.T, args ...string) string {
	t.Helper()
	output, err := tryGo(t, args...)
	if err != nil {
		t.Fatalf("go %s: %v\n%s", strings.Join(args, " "), err, output)
	}
	return output
}

// buildProbe returns the path of the probe, built with the given tags.
func buildProbe(t *testing.T, tags string) string {
	t.Helper()
	binary := filepath.Join(t.TempDir(), "probe")
	runGo(t, "build", "-tags="+tags, "-o", binary, probe)
	return binary
}
