package ringbuffer

import (
	"github.com/fenced-go/fenced/internal/arch"
	"github.com/fenced-go/fenced/mem"
)

const (
	// An end that is this many slots behind the other does not disturb it.
	paceLead = 256
	// A delay lasts up to about two microseconds, but not long enough for the other
	// end to run out of slots.
	pacePauses        = 48
	paceSlotsPerPause = 16
	// It was worth it if so many slots arrived.
	paceGain = 8
	// After each delay that was not, twice as many chances for one pass, up to this.
	paceLongestRest = 4095
)

// pacer keeps an end from following the other so closely that their cache lines
// move between cores for every few items. It affects only timing.
type pacer struct{ rest, lastRest uint16 }

// delay may pause before a look at the other end's index, which has reached base
// if no slot is ready. It keeps doing so only while slots arrive quickly, so that a
// lone request or a burst is rarely held up.
func (p *pacer) delay(index *mem.Uint64, base, capacity uint64) {
	before := index.Load(mem.Relaxed)
	if ready := before - base; ready == 0 || ready >= min(paceLead, capacity/4) {
		return
	}
	if p.rest > 0 {
		p.rest--
		return
	}
	arch.Pause(uint32(min(pacePauses, 1+capacity/paceSlotsPerPause)))
	if index.Load(mem.Relaxed)-before >= paceGain {
		p.lastRest = 0
	} else {
		p.lastRest = min(2*p.lastRest+1, paceLongestRest)
	}
	p.rest = p.lastRest
}
