package mem

import (
	"github.com/fenced-go/fenced/internal/arch"
	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/hook"
)

// The memory orders. Each has a type of its own, so that an order which makes
// no sense for an access, such as a release load, does not compile.
const (
	// Relaxed is atomic and orders nothing else.
	Relaxed relaxed = 0
	// Acquire receives what the write that it reads from released.
	Acquire acquire = 0
	// Release hands everything that the goroutine has done so far to whoever
	// acquires this write, or an unbroken chain of updates after it.
	Release release = 0
	// AcqRel is both Acquire and Release, for updates and fences.
	AcqRel acqRel = 0
	// SeqCst is AcqRel, and all SeqCst accesses and fences fall in one total
	// order. It is what package sync/atomic gives.
	SeqCst seqCst = 0
)

// Order is any of the five orders. Updates take it.
type Order interface{ declared() event.Order }

// LoadOrder is [Relaxed], [Acquire] or [SeqCst].
type LoadOrder interface {
	Order
	loads()
}

// StoreOrder is [Relaxed], [Release] or [SeqCst].
type StoreOrder interface {
	Order
	stores()
}

// FenceOrder is any order but [Relaxed].
type FenceOrder interface {
	Order
	fences()
}

// Code tells these apart by type assertion, which folds away when the order is a
// constant. Comparing with == would leave a call into the runtime.
type (
	relaxed uint8
	acquire uint8
	release uint8
	acqRel  uint8
	seqCst  uint8
)

func (relaxed) declared() event.Order { return event.Relaxed }
func (acquire) declared() event.Order { return event.Acquire }
func (release) declared() event.Order { return event.Release }
func (acqRel) declared() event.Order  { return event.AcqRel }
func (seqCst) declared() event.Order  { return event.SeqCst }

func (relaxed) loads() {}
func (acquire) loads() {}
func (seqCst) loads()  {}

func (relaxed) stores() {}
func (release) stores() {}
func (seqCst) stores()  {}

func (acquire) fences() {}
func (release) fences() {}
func (acqRel) fences()  {}
func (seqCst) fences()  {}

// Fence lends its order to relaxed accesses of the calling goroutine: an
// acquire fence to the loads before it, a release fence to the stores after it.
//
//	{▽P} Fence(Acquire) {P}
//	{P}  Fence(Release) {△P}
func Fence(order FenceOrder) {
	if hook.Enabled {
		hook.Fence(order.declared())
	}
	// On every back end a relaxed load already acquires and a relaxed store
	// already releases. Only store-to-load order is left to enforce.
	if _, full := order.(seqCst); full {
		arch.FullFence()
	}
}
