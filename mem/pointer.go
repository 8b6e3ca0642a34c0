package mem

import (
	"sync/atomic"
	"unsafe"

	"github.com/fenced-go/fenced/internal/hook"
)

// Pointer is an atomic *T. The zero value is nil.
type Pointer[T any] struct {
	at hook.Atomic
	_  [0]*T // forbids conversion between Pointer types
	_  noCopy
	v  unsafe.Pointer
}

// Load returns the value.
func (x *Pointer[T]) Load(order LoadOrder) *T {
	if hook.Enabled {
		defer hook.Load(&x.at, &x.v, order.declared()).Done()
	}
	return (*T)(atomic.LoadPointer(&x.v))
}

// Store sets the value. It costs the same in every order, because the garbage
// collector's write barrier is only to be had from sync/atomic's store.
func (x *Pointer[T]) Store(value *T, order StoreOrder) {
	if hook.Enabled {
		defer hook.Modify(&x.at, &x.v, hook.Store, unsafe.Pointer(value), order.declared()).Done()
	}
	atomic.StorePointer(&x.v, unsafe.Pointer(value))
}

// Swap sets the value and returns the one that it replaced.
func (x *Pointer[T]) Swap(value *T, order Order) *T {
	if hook.Enabled {
		defer hook.Modify(&x.at, &x.v, hook.Swap, unsafe.Pointer(value), order.declared()).Done()
	}
	return (*T)(atomic.SwapPointer(&x.v, unsafe.Pointer(value)))
}

// CompareAndSwap is [Uint32.CompareAndSwap] for a pointer.
func (x *Pointer[T]) CompareAndSwap(old, value *T, success Order, failure LoadOrder) bool {
	if hook.Enabled {
		defer hook.CompareAndSwap(&x.at, &x.v, unsafe.Pointer(old), unsafe.Pointer(value), success.declared(), failure.declared()).Done()
	}
	return atomic.CompareAndSwapPointer(&x.v, unsafe.Pointer(old), unsafe.Pointer(value))
}
