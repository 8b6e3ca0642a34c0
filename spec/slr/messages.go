package slr

import (
	"cmp"
	"slices"
	"strings"
)

// messages is a set, sorted by location and then by time. It is never changed,
// so a search can go back to an earlier one.
type messages []message

func (s messages) has(m message) bool { return slices.Contains(s, m) }

func (s messages) with(more ...message) messages {
	union := slices.Concat(s, more)
	slices.SortFunc(union, func(a, b message) int {
		return cmp.Or(cmp.Compare(a.location, b.location), cmp.Compare(a.time, b.time), cmp.Compare(a.value, b.value))
	})
	return slices.Compact(union)
}

func (s messages) without(other messages) messages {
	return slices.DeleteFunc(slices.Clone(s), other.has)
}

func (s messages) at(location string) messages {
	return slices.DeleteFunc(slices.Clone(s), func(m message) bool { return m.location != location })
}

// latest returns the papers' max of a location's messages. There must be one.
func (s messages) latest(location string) message {
	here := s.at(location)
	return here[len(here)-1]
}

func (s messages) String() string {
	pairs := make([]string, len(s))
	for i, m := range s {
		pairs[i] = m.pair()
	}
	return "{" + strings.Join(pairs, ", ") + "}"
}
