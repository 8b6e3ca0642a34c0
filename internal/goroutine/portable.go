//go:build (!amd64 && !arm64) || purego

package goroutine

// Current returns the caller's identity.
func Current() Identity { return Identity{ID: idFromStack()} }
