package rc11

import (
	"iter"
	"math/bits"
)

// set is a set of events, one bit each. As an argument, nil is empty.
type set []uint64

func newSet(events int) set { return make(set, (events+63)/64) }

func (s set) has(i int) bool { return s[i/64]&(1<<(i%64)) != 0 }

func (s set) add(i int) { s[i/64] |= 1 << (i % 64) }

func (s set) remove(i int) { s[i/64] &^= 1 << (i % 64) }

func (s set) addAll(other set) {
	for w, word := range other {
		s[w] |= word
	}
}

func (s set) removeAll(other set) {
	for w, word := range other {
		s[w] &^= word
	}
}

// addCommon adds the events that are in both a and b.
func (s set) addCommon(a, b set) {
	for w := range min(len(a), len(b)) {
		s[w] |= a[w] & b[w]
	}
}

func (s set) meets(other set) bool {
	for w, word := range other {
		if s[w]&word != 0 {
			return true
		}
	}
	return false
}

// drain removes and yields the events that are also in other. It skips any that
// the loop's body removes meanwhile.
func (s set) drain(other set) iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, word := range other {
			for s[w]&word != 0 {
				i := 64*w + bits.TrailingZeros64(s[w]&word)
				s.remove(i)
				if !yield(i) {
					return
				}
			}
		}
	}
}

// relation holds, for each event, the events that come before it.
type relation []set

func newRelation(events int) relation {
	width := len(newSet(events))
	words := make(set, events*width)
	r := make(relation, events)
	for i := range r {
		r[i] = words[i*width : (i+1)*width]
	}
	return r
}
