package ringbuffer

import "math/bits"

// mpmcLayout is the arithmetic of positions. From its low bits up, a position has
// a slot's index, a bit that Close sets in the tail, and a lap, which may wrap.
// Any capacity then works without a division.
type mpmcLayout struct {
	capacity  uint64
	indexMask uint64 // at least the capacity
	lap       uint64 // between two positions that use one slot in turn
}

func newMPMCLayout(capacity int) mpmcLayout {
	closedBit := uint64(1) << bits.Len(uint(capacity))
	return mpmcLayout{capacity: uint64(capacity), indexMask: closedBit - 1, lap: 2 * closedBit}
}

func (l *mpmcLayout) closedBit() uint64 { return l.indexMask + 1 }

func (l *mpmcLayout) next(at uint64) uint64 {
	if at++; at&l.indexMask == l.capacity {
		return at - l.capacity + l.lap
	}
	return at
}

// distance counts the steps from one position to another, held to the range from 0
// to the capacity. It ignores the closed bit.
func (l *mpmcLayout) distance(from, to uint64) int {
	steps := int64(to&l.indexMask) - int64(from&l.indexMask)
	switch laps := int64(to&-l.lap - from&-l.lap); {
	case laps < 0:
		return 0
	case laps > int64(l.lap):
		return int(l.capacity)
	case laps > 0:
		steps += int64(l.capacity)
	}
	return int(min(max(steps, 0), int64(l.capacity)))
}
