package ringbuffer

import (
	"context"
	"io"

	"github.com/fenced-go/fenced/mem"
)

// PipeReader is the reading end of a ring of bytes. One goroutine at a time may
// read, and any may call Close.
type PipeReader struct {
	bytes  *Consumer[byte]
	closed mem.Bool // by this end, so the stream may have been cut short
}

// PipeWriter is the writing end of a ring of bytes. One goroutine at a time may
// write, and any may call Close.
//
// The write of a byte synchronizes before its read.
type PipeWriter struct{ bytes *Producer[byte] }

// NewPipe is like [io.Pipe] with a buffer of capacity bytes: a write returns as
// soon as its bytes are in the buffer. It is a ring from [NewSPSC], and panics as
// that does.
//
// Unlike io.Pipe it does not take parallel reads or parallel writes, and its error
// is [ErrClosed], not [io.ErrClosedPipe].
func NewPipe(capacity int) (*PipeReader, *PipeWriter) {
	p, c := NewSPSC[byte](capacity)
	return &PipeReader{bytes: c}, &PipeWriter{p}
}

// Read blocks until it has a byte, unless dst is empty. Once the pipe is closed and
// drained it returns [io.EOF], or [ErrClosed] after [PipeReader.Close].
func (r *PipeReader) Read(dst []byte) (int, error) {
	for {
		if n := r.bytes.TryPopBatch(dst); n > 0 || len(dst) == 0 {
			return n, nil
		}
		if r.bytes.awaitItems(context.Background()) != nil {
			return 0, r.ending(io.EOF)
		}
	}
}

// WriteTo passes the pipe's own buffer to w, until the pipe is closed and drained
// or w fails. Bytes that w does not take stay in the pipe. Where Read would return
// [io.EOF], it returns nil.
func (r *PipeReader) WriteTo(w io.Writer) (total int64, err error) {
	for {
		data, closed := r.bytes.Peek(context.Background(), half(r.bytes.Cap()))
		if closed != nil {
			return total, r.ending(nil)
		}
		n, err := w.Write(data)
		r.bytes.Discard(n)
		if total += int64(n); err != nil {
			return total, err
		}
		if n < len(data) {
			return total, io.ErrShortWrite
		}
	}
}

// ending returns the error of a drained pipe: complete, unless this end closed it.
func (r *PipeReader) ending(complete error) error {
	if r.closed.Load(mem.Relaxed) {
		return ErrClosed
	}
	return complete
}

// Close is [PipeWriter.Close], for a reader that wants no more. Reads then end in
// [ErrClosed], so that a stream cut short does not pass for a whole one.
func (r *PipeReader) Close() error {
	// Relaxed: closing the ring hands this over.
	r.closed.Store(true, mem.Relaxed)
	(&Producer[byte]{r.bytes.ring}).Close()
	return nil
}

// Write blocks until all of data is in the buffer. If the pipe is closed first, it
// returns [ErrClosed] and the number of bytes that can still be read.
func (w *PipeWriter) Write(data []byte) (n int, err error) {
	if len(data) == 0 {
		return 0, w.bytes.Commit(0)
	}
	for {
		if n += w.bytes.TryPushBatch(data[n:]); n == len(data) {
			return n, nil
		}
		if err := w.bytes.awaitRoom(context.Background()); err != nil {
			return n, err
		}
	}
}

// ReadFrom has r read into the pipe's own buffer, until r ends or fails, or the
// pipe is closed. It does not close the pipe.
//
// It calls r only with room to offer. So it waits while the pipe is full, and fails
// if it is closed, even if r has nothing left but to report its end.
func (w *PipeWriter) ReadFrom(r io.Reader) (total int64, err error) {
	for {
		space, err := w.bytes.Reserve(context.Background(), half(w.bytes.Cap()))
		if err != nil {
			return total, err
		}
		n, err := r.Read(space)
		if closed := w.bytes.Commit(n); closed != nil && n > 0 {
			return total, closed
		}
		if total += int64(n); err == io.EOF { //nolint:errorlint // as in io.Copy, a wrapped EOF is a failure
			return total, nil
		} else if err != nil {
			return total, err
		}
	}
}

// Close makes later writes fail and wakes both ends, as [Producer.Close] does. What
// was written can still be read. It always returns nil.
func (w *PipeWriter) Close() error {
	w.bytes.Close()
	return nil
}

// half is the most that one end borrows, so that the other can work meanwhile.
func half(capacity int) int { return (capacity + 1) / 2 }
