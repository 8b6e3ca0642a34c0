// Package ringbuffer provides bounded first-in, first-out queues.
//
// [NewSPSC] makes a ring for one producer and one consumer, [NewPipe] such a ring
// of bytes, and [NewMPMC] a ring for any number of each. docs/ringbuffer.md
// describes the design of the first two, and what they take on trust.
package ringbuffer
