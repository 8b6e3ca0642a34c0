package spec

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// span is the numbers from lo up to, but not including, hi.
type span struct{ lo, hi int64 }

func one(n int64) span { return span{n, n + 1} }

func (s span) has(n int64) bool { return s.lo <= n && n < s.hi }

func (s span) String() string {
	switch s.hi {
	case s.lo + 1:
		return fmt.Sprint(s.lo)
	case math.MaxInt64:
		return fmt.Sprintf("%d…", s.lo)
	}
	return fmt.Sprintf("%d…%d", s.lo, s.hi-1)
}

// TokenSet is an element of [Tokens]. The zero TokenSet is empty.
type TokenSet struct {
	// The spans rise, and no two touch. Most sets have one, and so allocate nothing.
	first span
	rest  []span
}

// Token returns {n}. Tokens are numbered below the largest int64.
func Token(n int64) TokenSet { return TokenRange(n, n+1) }

// TokensFrom returns {n, n+1, …}.
func TokensFrom(n int64) TokenSet { return TokenRange(n, math.MaxInt64) }

// TokenRange returns {from, …, to−1}.
func TokenRange(from, to int64) TokenSet {
	var set TokenSet
	set.push(span{from, to})
	return set
}

func (t *TokenSet) len() int {
	if t.first == (span{}) {
		return 0
	}
	return 1 + len(t.rest)
}

func (t *TokenSet) at(i int) *span {
	if i == 0 {
		return &t.first
	}
	return &t.rest[i-1]
}

// push adds a span, and reports whether it is above all the others.
func (t *TokenSet) push(s span) bool {
	switch n := t.len(); {
	case s.lo >= s.hi:
	case n == 0:
		t.first = s
	case s.lo > t.at(n-1).hi:
		t.rest = append(t.rest, s)
	case s.lo == t.at(n-1).hi:
		t.at(n - 1).hi = s.hi
	default:
		return false
	}
	return true
}

// String writes t like {0…3, 7, 9…}.
func (t TokenSet) String() string {
	spans := make([]string, t.len())
	for i := range spans {
		spans[i] = t.at(i).String()
	}
	return "{" + strings.Join(spans, ", ") + "}"
}

// Tokens is the monoid of sets of numbered tokens under disjoint union: no
// token has two owners.
type Tokens struct{}

// Unit returns the empty set.
func (Tokens) Unit() TokenSet { return TokenSet{} }

// Compose returns the union of a and b, if they are disjoint.
func (Tokens) Compose(a, b TokenSet) (union TokenSet, disjoint bool) {
	for i, j := 0, 0; i < a.len() || j < b.len(); {
		var next span
		if j == b.len() || i < a.len() && a.at(i).lo < b.at(j).lo {
			next, i = *a.at(i), i+1
		} else {
			next, j = *b.at(j), j+1
		}
		if !union.push(next) {
			return TokenSet{}, false
		}
	}
	return union, true
}

// Remainder returns all without part, if part is a subset of it.
func (Tokens) Remainder(all, part TokenSet) (rest TokenSet, subset bool) {
	j := 0
	for i := range all.len() {
		left := *all.at(i)
		for ; j < part.len() && left.lo <= part.at(j).lo && part.at(j).hi <= left.hi; j++ {
			rest.push(span{left.lo, part.at(j).lo})
			left.lo = part.at(j).hi
		}
		rest.push(left)
	}
	return rest, j == part.len()
}

// Equal reports whether a and b hold the same tokens.
func (Tokens) Equal(a, b TokenSet) bool { return a.first == b.first && slices.Equal(a.rest, b.rest) }
