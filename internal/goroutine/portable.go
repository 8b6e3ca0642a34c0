//go:build (!amd64 && !arm64) || purego

package goroutine

import "runtime"

// Current returns the caller's identity.
func Current() Identity { return Identity{ID: idFromStack()} }

// Capture fills s, which must be zero, with the caller's stack.
func (s *Stack) Capture() { runtime.Callers(2, s[:]) }
