package slr

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fenced-go/fenced/spec"
)

// resources is what a thread, or a release write, holds. Its methods return
// changed copies, so a search can go back to an earlier one.
type resources struct {
	shares   map[string]share // by location
	observed messages
	releases map[string]bool // by location
	// acquires has, for each part of an invariant, the values already received.
	acquires map[*invariant][]int64
}

// share is a write permission.
type share struct {
	fraction spec.Frac
	writes   messages
	// unlisted are the writes that no part split off has taken along. The last
	// part must list them, or a whole permission could lose a write.
	unlisted messages
}

func newShare(fraction spec.Frac, writes messages) share { return share{fraction, writes, writes} }

func (s share) whole() bool { return s.fraction.Cmp(spec.Whole()) == 0 }

// join is the composition of resources. On shares it is Combine-Writes from right
// to left. Their sum cannot pass 1, since all are split from one whole.
func (r resources) join(other resources) resources {
	sum := resources{union(r.shares, nil), r.observed.with(other.observed...), union(r.releases, other.releases), union(r.acquires, other.acquires)}
	for location, add := range other.shares {
		s := sum.shares[location]
		sum.shares[location] = share{s.fraction.Add(add.fraction), s.writes.with(add.writes...), s.unlisted.with(add.unlisted...)}
	}
	return sum
}

func union[K comparable, V any](a, b map[K]V) map[K]V {
	both := make(map[K]V, len(a)+len(b))
	maps.Copy(both, a)
	maps.Copy(both, b)
	return both
}

// split is Combine-Writes from left to right. It returns what is left of r
// without the given share, or false if r does not contain that.
func (r resources) split(location string, part share) (resources, bool) {
	s := r.shares[location]
	rest := share{s.fraction.Sub(part.fraction), s.writes, s.unlisted.without(part.writes)}
	if part.fraction.Sign() <= 0 || rest.fraction.Sign() < 0 || len(part.writes.without(s.writes)) > 0 {
		return r, false
	}
	r.shares = union(r.shares, map[string]share{location: rest})
	if rest.fraction.Sign() == 0 {
		delete(r.shares, location)
		return r, len(rest.unlisted) == 0
	}
	return r, true
}

// observations returns what r has seen of a location. By Write-Observed that
// includes the writes of its share.
func (r resources) observations(location string) messages {
	return r.observed.at(location).with(r.shares[location].writes...)
}

// unwritten returns an observation that breaks Reads-from-Write: a whole
// permission is held, and does not list it.
func (r resources) unwritten() (message, bool) {
	for _, m := range r.observed {
		if s := r.shares[m.location]; s.whole() && !s.writes.has(m) {
			return m, true
		}
	}
	return message{}, false
}

func (r resources) String() string {
	var parts []string
	for location, s := range r.shares {
		parts = append(parts, fmt.Sprintf("W^%v(%s, %v)", s.fraction, location, s.writes))
	}
	for _, m := range r.observed {
		parts = append(parts, m.String())
	}
	for location := range r.releases {
		parts = append(parts, Rel(location).String())
	}
	for part := range r.acquires {
		parts = append(parts, part.String())
	}
	slices.Sort(parts)
	return cmp.Or(strings.Join(parts, " ∗ "), "emp")
}
