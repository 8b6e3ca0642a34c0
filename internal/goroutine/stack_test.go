package goroutine

import (
	"runtime"
	"slices"
	"strings"
	"testing"
)

//go:noinline
func innermost() (s Stack) {
	s.Capture()
	return s
}

func inlinable() Stack { return innermost() }

//go:noinline
func nested(depth int) Stack {
	if depth == 0 {
		return inlinable()
	}
	return nested(depth - 1)
}

func functionsOf(s Stack) (names []string) {
	frames := runtime.CallersFrames(slices.DeleteFunc(s[:], func(pc uintptr) bool { return pc == 0 }))
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		names = append(names, frame.Function[strings.LastIndexByte(frame.Function, '.')+1:])
	}
	return names
}

func TestCaptureFindsTheCallers(t *testing.T) {
	got := strings.Join(functionsOf(nested(1)), " ")
	if !strings.Contains(got, "inlinable nested nested TestCaptureFindsTheCallers tRunner") {
		t.Errorf("a short stack is %s", got)
	}
	if s := nested(100); s[len(s)-1] == 0 {
		t.Errorf("a long stack is only %v", functionsOf(s))
	}
}
