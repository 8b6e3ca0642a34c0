// Package importer instantiates the queues, and like most users does not import mem.
package importer

import (
	"github.com/fenced-go/fenced/queue"
	"github.com/fenced-go/fenced/ringbuffer"
)

var (
	Ring  = ringbuffer.NewMPMC[int](4)
	Queue = queue.New[int]()
)
