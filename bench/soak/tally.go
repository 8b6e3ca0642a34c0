package main

import (
	"errors"
	"fmt"
	"math/bits"
)

const (
	producerBits  = 4
	mostProducers = 1 << producerBits
)

// label says which producer sent an item, and its place among that one's items.
type label uint64

// damaged is no item's label, so that a slot read too early or too late shows.
const damaged label = 0

func newLabel(producer, index int) label { return label(index+1)<<producerBits | label(producer) }

// tally records the items that one consumer has received.
type tally struct {
	from []receipts // by producer
}

type receipts struct {
	quota, next uint64
	seen        []uint64 // a bit for each item
}

func newTally(p plan) *tally {
	t := &tally{from: make([]receipts, p.producers)}
	for producer := range t.from {
		quota := p.quota(producer)
		t.from[producer] = receipts{quota: uint64(quota), seen: make([]uint64, (quota+63)/64)}
	}
	return t
}

func (t *tally) record(l label) error {
	producer, index := int(l%mostProducers), uint64(l>>producerBits)-1
	if producer >= len(t.from) || index >= t.from[producer].quota {
		return errors.New("an item arrived damaged")
	}
	r := &t.from[producer]
	word, bit := &r.seen[index/64], uint64(1)<<(index%64)
	if *word&bit != 0 {
		return fmt.Errorf("item %d of producer %d was doubled", index, producer)
	}
	if index < r.next {
		return fmt.Errorf("item %d of producer %d was reordered after item %d", index, producer, r.next-1)
	}
	*word |= bit
	r.next = index + 1
	return nil
}

// reconcile checks that each item reached exactly one consumer.
func reconcile(tallies []*tally) error {
	for producer, r := range tallies[0].from {
		for i := range r.seen {
			var union uint64
			for _, t := range tallies {
				word := t.from[producer].seen[i]
				if both := union & word; both != 0 {
					return fmt.Errorf("item %d of producer %d was doubled, for two consumers", 64*i+bits.TrailingZeros64(both), producer)
				}
				union |= word
			}
			if gap := bits.TrailingZeros64(^union); gap < 64 && uint64(64*i+gap) < r.quota {
				return fmt.Errorf("item %d of producer %d was lost", 64*i+gap, producer)
			}
		}
	}
	return nil
}
