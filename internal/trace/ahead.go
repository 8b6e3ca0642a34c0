package trace

import (
	"errors"

	"github.com/fenced-go/fenced/internal/event"
)

// A batch is long enough to make handing it over cheap, and short enough to
// stay in cache. Names and operands end one early, to bound its memory.
const (
	batchEvents  = 1024
	batchExtras  = 1 << 16
	batchesAhead = 4
)

type batch struct {
	events   []event.Event
	operands []int64
	err      error
}

// Each calls visit with each event in turn, and returns the first error of
// visit or of the trace. An event is valid only until visit returns.
//
// It decodes ahead on another goroutine, which has stopped when Each returns.
func (r *Reader) Each(visit func(*event.Event) error) error {
	empty, full := make(chan *batch, batchesAhead), make(chan *batch, batchesAhead)
	for range batchesAhead {
		empty <- new(batch)
	}
	stop := make(chan struct{})
	go r.fillAll(empty, full, stop)
	defer func() {
		close(stop)
		for range full { //nolint:revive // waits for the decoder
		}
	}()
	for b := range full {
		for i := range b.events {
			if err := visit(&b.events[i]); err != nil {
				return err
			}
		}
		if fault, malformed := errors.AsType[*Error](b.err); malformed {
			return fault
		}
		empty <- b
	}
	return nil
}

func (r *Reader) fillAll(empty <-chan *batch, full chan<- *batch, stop <-chan struct{}) {
	defer close(full)
	for {
		select {
		case <-stop:
			return
		case b := <-empty:
			r.fill(b)
			last := b.err != nil
			if full <- b; last {
				return
			}
		}
	}
}

func (r *Reader) fill(b *batch) {
	b.events, b.operands = b.events[:0], b.operands[:0]
	for names := 0; len(b.events) < batchEvents && names+len(b.operands) < batchExtras; {
		b.events = append(b.events, event.Event{})
		e := &b.events[len(b.events)-1]
		if b.err = r.Next(e); b.err != nil {
			b.events = b.events[:len(b.events)-1]
			return
		}
		names += len(e.Name)
		if start := len(b.operands); len(e.Operands) > 0 {
			b.operands = append(b.operands, e.Operands...)
			e.Operands = b.operands[start:len(b.operands):len(b.operands)]
		}
	}
}
