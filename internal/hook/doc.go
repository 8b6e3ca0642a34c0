// Package hook is the seam between package mem and whatever watches it.
//
// Every use is guarded by the constant [Enabled], so a build without the tag
// fenced compiles the guard and its body away and links nothing from here.
package hook

import "unsafe"

// Word is a type that an atomic variable can hold.
type Word interface {
	int32 | int64 | uint32 | uint64 | unsafe.Pointer
}
