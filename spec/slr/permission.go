package slr

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fenced-go/fenced/spec"
)

// Write is a member of a write permission's set. [At] makes one.
type Write struct {
	value int64
	time  Time
}

// At is the pair (v, t): a write of v at timestamp t.
func At(v int64, t Time) Write { return Write{v, t} }

// W is W^π(l, X): a share π of the right to write l, with 0 < π ≤ 1, and the set
// X of writes made under that share. The whole permission lists every write.
//
// Shares split and join as needed. When one is split, each of its writes must
// go with at least one part.
func W(share spec.Frac, l string, writes ...Write) Assertion {
	return permission{fraction: share, location: l, writes: writes}
}

// WList is the shorthand W^π(l, [vn, …, v1]): a [W] whose writes have those
// values, the latest first.
func WList(share spec.Frac, l string, values ...int64) Assertion {
	p := permission{fraction: share, location: l, listed: true}
	for _, v := range values {
		p.writes = append(p.writes, At(v, "_"))
	}
	return p
}

type permission struct {
	fraction spec.Frac
	location string
	writes   []Write
	listed   bool
}

func (p permission) String() string {
	format, items := "W^%v(%s, {%s})", make([]string, len(p.writes))
	if p.listed {
		format = "W^%v(%s, [%s])"
	}
	for i, w := range p.writes {
		if items[i] = fmt.Sprintf("(%d, %s)", w.value, w.time); p.listed {
			items[i] = fmt.Sprint(w.value)
		}
	}
	return fmt.Sprintf(format, p.fraction, p.location, strings.Join(items, ", "))
}

func (p permission) claim(c claim, next continuation) bool { return p.match(c, nil, next) }

// match finds held writes for those of p that come after the ones found.
func (p permission) match(c claim, found []message, next continuation) bool {
	if len(found) == len(p.writes) {
		part := newShare(p.fraction, messages{}.with(found...))
		var ok bool
		c.left, ok = c.left.split(p.location, part)
		c.taken = c.taken.join(resources{shares: map[string]share{p.location: part}})
		return c.require(p, ok, next)
	}
	w := p.writes[len(found)]
	return c.resolve(w.time, func(time int) bool {
		m := message{p.location, w.value, time}
		outOfOrder := p.listed && len(found) > 0 && found[len(found)-1].time <= time
		if outOfOrder || !c.left.shares[p.location].writes.has(m) {
			return c.require(p, false, next)
		}
		return p.match(c, append(slices.Clip(found), m), next)
	})
}
