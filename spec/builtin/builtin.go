// Package builtin holds the specs of this module's primitives, which package
// checker always applies. They use only what package spec exports, and so also
// serve as examples.
package builtin

import "github.com/fenced-go/fenced/spec"

// All returns the specs named arc, arc-pool, arc-slot, faa, faa-counter, faa-stripes, guarded, mpmc, queue, spinlock, spsc and ticket.
func All() []*spec.Spec {
	return []*spec.Spec{arcSpec, arcPoolSpec, arcSlotSpec, faaSpec, counterSpec, stripesSpec, guardedSpec, mpmcSpec, queueSpec, spinlockSpec, spscSpec, ticketSpec}
}

// always is a predicate's body, or an invariant, that is the same for every key or value.
func always(p spec.Assertion) func(int64) spec.Assertion {
	return func(int64) spec.Assertion { return p }
}
