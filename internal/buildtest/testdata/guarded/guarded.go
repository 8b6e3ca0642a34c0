// Package guarded imports only spinlock, since arc would pass on the same methods of mem.
package guarded

import "github.com/fenced-go/fenced/spinlock"

var Lock spinlock.Guarded[int]
