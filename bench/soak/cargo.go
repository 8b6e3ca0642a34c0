package main

import (
	"sync/atomic"

	"github.com/fenced-go/fenced/arc"
)

// cargo is a type of item that can carry a label.
type cargo[T any] struct {
	name string
	// pack counts in unreleased whatever unpack must release.
	pack func(l label, unreleased *atomic.Int64) T
	// unpack consumes the item, and returns damaged if it is not as packed.
	unpack func(T) label
}

// parcel fills a cache line, so that a torn copy shows.
type parcel [8]label

func newParcel(l label) parcel { return parcel{l, l, l, l, l, l, l, l} }

func (p *parcel) label() label {
	if p == nil || *p != newParcel(p[0]) {
		return damaged
	}
	return p[0]
}

var numbers = cargo[label]{
	name:   "int",
	pack:   func(l label, _ *atomic.Int64) label { return l },
	unpack: func(l label) label { return l },
}

var blocks = cargo[parcel]{
	name:   "64-byte",
	pack:   func(l label, _ *atomic.Int64) parcel { return newParcel(l) },
	unpack: func(p parcel) label { return p.label() },
}

var pointers = cargo[*parcel]{
	name:   "pointer",
	pack:   func(l label, _ *atomic.Int64) *parcel { return new(newParcel(l)) },
	unpack: (*parcel).label,
}

// consignment is the value behind a handle. Its release spoils the parcel.
type consignment struct {
	parcel     *parcel
	unreleased *atomic.Int64
}

func (c consignment) release() {
	*c.parcel = parcel{}
	c.unreleased.Add(-1)
}

var handles = cargo[arc.Arc[consignment]]{
	name: "arc",
	pack: func(l label, unreleased *atomic.Int64) arc.Arc[consignment] {
		unreleased.Add(1)
		original := arc.New(consignment{new(newParcel(l)), unreleased}, consignment.release)
		defer original.Drop()
		return original.Clone()
	},
	unpack: func(handle arc.Arc[consignment]) label {
		defer handle.Drop()
		return handle.Get().parcel.label()
	},
}
