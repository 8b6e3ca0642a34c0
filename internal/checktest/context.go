package checktest

import (
	"context"

	"github.com/fenced-go/fenced/mem"
)

// WithCancel returns a context whose cancellation the checker sees, so that an
// exploration covers its races. Make it inside the body.
func WithCancel() (context.Context, context.CancelFunc) {
	inner, cancel := context.WithCancel(context.Background())
	c := &visibleContext{Context: inner}
	return c, func() {
		c.canceled.Store(true, mem.Release)
		cancel()
	}
}

type visibleContext struct {
	context.Context
	canceled mem.Bool
}

func (c *visibleContext) Err() error {
	if c.canceled.Load(mem.Acquire) {
		return context.Canceled
	}
	return nil
}
