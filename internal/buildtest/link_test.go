//go:build !race && !purego && !fenced

package buildtest

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	ourPackage = regexp.MustCompile(regexp.QuoteMeta(module) + `([a-z/]+)`)
	// The linker keeps a String method of any type that an interface mentions.
	orderName = regexp.MustCompile(`internal/event\.(Order|\(\*Order\))\.String$`)

	linkable   = []string{"mem", "arc", "spinlock", "faa", "ringbuffer", "internal/arch", "internal/backoff", "internal/proc", "internal/wake"}
	importable = append([]string{"internal/hook", "internal/event", "internal/buildtest/testdata/probe"}, linkable...)
)

// linesOutside returns the lines that name a package of ours other than those allowed.
func linesOutside(allowed []string, listing string) []string {
	var lines []string
	for line := range strings.SplitSeq(listing, "\n") {
		outside := func(match []string) bool { return !slices.Contains(allowed, match[1]) }
		if slices.ContainsFunc(ourPackage.FindAllStringSubmatch(line, -1), outside) && !orderName.MatchString(line) {
			lines = append(lines, line)
		}
	}
	return lines
}

func TestOnlyTheTagLinksHooks(t *testing.T) {
	for tags, wantHooks := range map[string]bool{"": false, "purego": false, "fenced": true} {
		hooks := linesOutside(linkable, runGo(t, "tool", "nm", buildProbe(t, tags)))
		if (len(hooks) > 0) != wantHooks {
			t.Errorf("with tags %q, %d symbols are from hooks or the checker:\n%s", tags, len(hooks), strings.Join(hooks, "\n"))
		}
	}
}

func TestPrimitivesImportNoChecker(t *testing.T) {
	if extra := linesOutside(importable, runGo(t, "list", "-deps", probe)); len(extra) > 0 {
		t.Errorf("the primitives import %v", extra)
	}
}
