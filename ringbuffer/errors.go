package ringbuffer

import "errors"

// ErrClosed is the error of a push into a closed ring, and of a pop from one that
// is closed and drained.
var ErrClosed = errors.New("ringbuffer: closed")
