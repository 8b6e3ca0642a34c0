package mem

import (
	"sync/atomic"
	"unsafe"

	"github.com/fenced-go/fenced/internal/arch"
	"github.com/fenced-go/fenced/internal/hook"
)

// Bool is an atomic bool. The zero value is false. Traces and specs see 0 and 1.
type Bool struct {
	at hook.Atomic
	_  noCopy
	v  uint32
}

// Load returns the value.
func (x *Bool) Load(order LoadOrder) bool {
	if hook.Enabled {
		defer hook.Load(&x.at, &x.v, order.declared()).Done()
	}
	return atomic.LoadUint32(&x.v) != 0
}

// Store sets the value.
func (x *Bool) Store(value bool, order StoreOrder) {
	if hook.Enabled {
		defer hook.Modify(&x.at, &x.v, hook.Store, bit(value), order.declared()).Done()
	}
	// A bool is a byte that holds 0 or 1. Calling bit would stop Store inlining.
	if _, full := order.(seqCst); !arch.Tuned || full {
		atomic.StoreUint32(&x.v, uint32(*(*uint8)(unsafe.Pointer(&value))))
	} else {
		arch.StoreRelease32(&x.v, uint32(*(*uint8)(unsafe.Pointer(&value))))
	}
}

// Swap sets the value and returns the one that it replaced.
func (x *Bool) Swap(value bool, order Order) bool {
	if hook.Enabled {
		defer hook.Modify(&x.at, &x.v, hook.Swap, bit(value), order.declared()).Done()
	}
	return atomic.SwapUint32(&x.v, bit(value)) != 0
}

// CompareAndSwap is [Uint32.CompareAndSwap] for a bool.
func (x *Bool) CompareAndSwap(old, value bool, success Order, failure LoadOrder) bool {
	if hook.Enabled {
		defer hook.CompareAndSwap(&x.at, &x.v, bit(old), bit(value), success.declared(), failure.declared()).Done()
	}
	return atomic.CompareAndSwapUint32(&x.v, bit(old), bit(value))
}

func bit(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}
