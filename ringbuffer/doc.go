// Package ringbuffer provides bounded first-in, first-out queues.
//
// [NewSPSC] makes a ring for one producer and one consumer, and [NewPipe] one for
// bytes. docs/ringbuffer.md describes the design, and what it takes on trust.
package ringbuffer
