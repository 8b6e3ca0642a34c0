package promising

import (
	"context"
	"fmt"
)

// limit is how many bytes a search may keep.
const limit = 512 << 20

// ErrLimit says that a test has too many states to explore.
var ErrLimit = fmt.Errorf("the promising machine's states need more than the limit of %d MiB", limit>>20)

// The sizes are generous estimates. They are the same on every architecture, so
// that a test reaches the limit everywhere or nowhere.
const (
	entryBytes  = 64 // of a map or a list
	mapBytes    = 320
	writeBytes  = 16
	threadBytes = 128
	numberBytes = 8
)

// budget ends a search that is cancelled or too large.
type budget struct {
	ctx  context.Context
	left int
	err  error
}

func (b *budget) charge(bytes int) {
	if b.left -= bytes; b.left < 0 && b.err == nil {
		b.err = ErrLimit
	}
}

// hold charges for a state on the stack, until the function returned is called.
func (b *budget) hold(s *state) (release func()) {
	bytes := 0
	for _, t := range s.threads {
		bytes += threadBytes + (len(t.registers)+len(t.view)+3*len(t.log))*numberBytes
	}
	for _, messages := range s.memory {
		for _, m := range messages {
			bytes += entryBytes + len(m.view)*numberBytes
		}
	}
	b.charge(bytes)
	return func() { b.left += bytes }
}

func (b *budget) stopped() bool {
	if b.err == nil {
		b.err = b.ctx.Err()
	}
	return b.err != nil
}
