//go:build !amd64 || race || purego

package arch

import (
	"sync/atomic"
	"unsafe"
)

// Backend names the mapping of orders to instructions in this build.
const Backend = "sync/atomic"

// Tuned reports whether stores weaker than sequentially consistent are cheaper.
const Tuned = false

// StoreRelease32 is sequentially consistent here, which includes release.
func StoreRelease32(word *uint32, value uint32) { atomic.StoreUint32(word, value) }

// StoreRelease64 is the 64-bit [StoreRelease32].
func StoreRelease64(word *uint64, value uint64) { atomic.StoreUint64(word, value) }

// FullFence has nothing to order: every access is sequentially consistent.
func FullFence() {}

// idle is never written. Loading it is work that the compiler must keep.
var idle atomic.Uint32

// Pause waits for a moment that grows with count, without touching shared lines.
func Pause(count uint32) {
	for range 16 * count {
		idle.Load()
	}
}

// Prefetch does nothing: Go has no portable way to ask for a cache line.
func Prefetch(unsafe.Pointer) {}
