//go:build !race && !purego && !fenced

package buildtest

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// program maps the name of each function to its instructions.
type program map[string][]string

func disassemble(t *testing.T, tags string) program {
	t.Helper()
	listing := runGo(t, "tool", "objdump", "-s", `^main\.|^`+regexp.QuoteMeta(module), buildProbe(t, tags))
	functions := program{}
	var name string
	for line := range strings.Lines(listing) {
		// "TEXT name(SB) file", then lines of "file:line address bytes instruction".
		if fields := strings.Fields(line); len(fields) > 1 && fields[0] == "TEXT" {
			name = strings.TrimSuffix(fields[1], "(SB)")
		} else if len(fields) > 3 {
			functions[name] = append(functions[name], strings.Join(fields[3:], " "))
		}
	}
	return functions
}

var (
	call = regexp.MustCompile(`^CALL (.*)\(SB\)$`)
	// effect matches a barrier, or a store whose address is not on the stack.
	effect = regexp.MustCompile(`^(LOCK \w+|XCHG[LQ]|[LMS]FENCE)|^(MOV[BWLQ]) .*\((?:[A-D]X|[SD]I|R\d+)\)$`)
)

// effects lists the barriers, stores and outside calls of a function and of
// those of ours that it calls.
func (p program) effects(function string) []string {
	var found []string
	for _, instruction := range p[function] {
		if match := effect.FindStringSubmatch(instruction); match != nil {
			found = append(found, match[1]+match[2])
		} else if match := call.FindStringSubmatch(instruction); match != nil {
			switch callee := match[1]; {
			case p[callee] != nil:
				found = append(found, p.effects(callee)...)
			case !strings.HasPrefix(callee, "runtime.morestack") && callee != "runtime.gopanic":
				found = append(found, callee)
			}
		}
	}
	return found
}

func TestEachOrderIsItsBareInstruction(t *testing.T) {
	tuned, portable := disassemble(t, ""), disassemble(t, "purego")
	for _, row := range []struct{ function, tuned, portable string }{
		{"releaseInt32", "MOVL", "XCHGL"},
		{"releaseInt64", "MOVQ", "XCHGQ"},
		{"releaseUint32", "MOVL", "XCHGL"},
		{"releaseUint64", "MOVQ", "XCHGQ"},
		{"releaseBool", "MOVL", "XCHGL"},
		{"relaxedUint64", "MOVQ", "XCHGQ"},
		{"seqCstInt32", "XCHGL", "XCHGL"},
		{"seqCstInt64", "XCHGQ", "XCHGQ"},
		{"seqCstUint32", "XCHGL", "XCHGL"},
		{"seqCstUint64", "XCHGQ", "XCHGQ"},
		{"seqCstBool", "XCHGL", "XCHGL"},
		{"releasePointer", "sync/atomic.StorePointer", "sync/atomic.StorePointer"},
		{"seqCstLoad", "", ""},
		{"seqCstFence", "LOCK ORL", ""},
		{"weakFences", "", ""},
		{"fetchAdd", "LOCK XADDQ", "LOCK XADDQ"},
		{"unlock", "MOVL", "XCHGL"},
	} {
		check := func(build string, p program, want string) {
			name := "main." + row.function
			if !slices.Contains(p[name], "RET") {
				t.Errorf("%s: the probe has no %s", build, name)
			} else if got := strings.Join(p.effects(name), "; "); got != want {
				t.Errorf("%s: %s does %q, want %q", build, name, got, want)
			}
		}
		check("tuned", tuned, row.tuned)
		check("purego", portable, row.portable)
	}
}
