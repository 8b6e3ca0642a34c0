//go:build !race && !purego

package arch

import "unsafe"

// Backend names the mapping of orders to instructions in this build.
const Backend = "amd64"

// Tuned reports whether stores weaker than sequentially consistent are cheaper.
const Tuned = true

// StoreRelease32 is a MOV. The compiler cannot see into it, so it moves no
// access across the call.
//
//go:noescape
func StoreRelease32(word *uint32, value uint32)

// StoreRelease64 is the 64-bit [StoreRelease32].
//
//go:noescape
func StoreRelease64(word *uint64, value uint64)

// FullFence orders earlier stores before later loads.
func FullFence()

// Pause tells the core that it is in a spin loop, count times. Count is positive.
func Pause(count uint32)

// Prefetch asks for the cache line at address. It is not an access.
//
//go:noescape
func Prefetch(address unsafe.Pointer)
