// Package aligned makes go.uber.org/atomic's Int64 safe as a field. On its own it
// panics on 32-bit platforms unless it happens to fall on a multiple of 8.
package aligned

import (
	standard "sync/atomic"

	"go.uber.org/atomic"
)

// Int64 is an atomic.Int64 that is aligned wherever it is placed.
type Int64 struct {
	_ [0]standard.Int64
	atomic.Int64
}
