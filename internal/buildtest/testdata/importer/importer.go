// Package importer instantiates the generic types, and like most users does not import mem.
package importer

import (
	"github.com/fenced-go/fenced/arc"
	"github.com/fenced-go/fenced/queue"
	"github.com/fenced-go/fenced/ringbuffer"
)

var (
	Ring     = ringbuffer.NewMPMC[int](4)
	Queue    = queue.New[int]()
	Slot     arc.Slot[int]
	Arc      arc.Arc[int]
	Producer *ringbuffer.Producer[int]
)
