package rc11

import (
	"math/bits"
	"slices"

	"github.com/fenced-go/fenced/internal/event"
)

// matrix is a relation on a few events: bit j of row i relates i to j.
type matrix [32]uint32

func union(all ...matrix) (m matrix) {
	for _, other := range all {
		for i := range m {
			m[i] |= other[i]
		}
	}
	return m
}

func seq(m matrix, rest ...matrix) matrix {
	for _, next := range rest {
		var product matrix
		for i, row := range m {
			for ; row != 0; row &= row - 1 {
				product[i] |= next[bits.TrailingZeros32(row)]
			}
		}
		m = product
	}
	return m
}

func (m matrix) and(other matrix) matrix {
	for i := range m {
		m[i] &= other[i]
	}
	return m
}

func (m matrix) minus(other matrix) matrix {
	for i := range m {
		m[i] &^= other[i]
	}
	return m
}

func (m matrix) plus() matrix {
	for {
		next := union(m, seq(m, m))
		if next == m {
			return m
		}
		m = next
	}
}

// byDefinition returns an axiom that events break. It spells out the model's
// relations, initial writes included, and shares no code with Check.
func byDefinition(trace []event.Event) string {
	var (
		events    []event.Event
		rf, fr    matrix // fr is the inverse of rf
		mo, loc   matrix
		current   = map[address]int{}
		numbered  [][]int
		ordered   [][]int
		locatedAt [][]int
	)
	for _, e := range trace {
		at := address{e.ID, e.Index}
		if e.Kind == event.Reset {
			delete(current, at)
			continue
		}
		if e.Kind.Reads() || e.Kind.Writes() {
			l, known := current[at]
			if !known {
				l, current[at] = len(numbered), len(numbered)
				numbered = append(numbered, []int{len(events)})
				ordered = append(ordered, []int{len(events)})
				locatedAt = append(locatedAt, []int{len(events)})
				events = append(events, event.Event{Kind: event.Write})
			}
			i, position := len(events), len(ordered[l])
			locatedAt[l] = append(locatedAt[l], i)
			if e.Kind.Reads() {
				source := numbered[l][e.From]
				rf[source] |= 1 << i
				fr[i] |= 1 << source
				position = slices.Index(ordered[l], source) + 1
			} else if e.Inserted {
				position = slices.Index(ordered[l], numbered[l][e.After]) + 1
			}
			if e.Kind.Writes() {
				numbered[l] = append(numbered[l], i)
				ordered[l] = slices.Insert(ordered[l], position, i)
			}
		}
		events = append(events, e)
	}
	for l := range ordered {
		for k, i := range ordered[l] {
			for _, j := range ordered[l][k+1:] {
				mo[i] |= 1 << j
			}
		}
		for _, i := range locatedAt[l] {
			for _, j := range locatedAt[l] {
				loc[i] |= 1 << j
			}
		}
	}
	return brokenAxiom(events, rf, fr, mo, loc)
}

func brokenAxiom(events []event.Event, rf, fr, mo, loc matrix) string {
	var id, atomic, updates, fences, releases, acquires, seqCst, po, edges, none matrix
	for i, e := range events {
		mark := func(m *matrix, member bool) {
			if member {
				m[i] = 1 << i
			}
		}
		mark(&id, true)
		mark(&atomic, e.Order != event.Plain)
		mark(&updates, e.Kind == event.Update)
		mark(&fences, e.Kind == event.Fence)
		mark(&releases, e.Order.Releases())
		mark(&acquires, e.Order.Acquires())
		mark(&seqCst, e.Order == event.SeqCst)
		for j := range events {
			later := &events[j]
			if later.Thread != 0 && (e.Thread == 0 || e.Thread == later.Thread && i < j) {
				po[i] |= 1 << j
			}
			if e.Kind == event.EdgeRelease && later.Kind == event.EdgeAcquire && e.ID == later.ID && i < j {
				edges[i] |= 1 << j
			}
		}
	}
	maybe := func(m matrix) matrix { return union(id, m) }

	rb := seq(fr, mo).minus(id)
	eco := union(rf, mo, rb).plus()
	rs := seq(atomic, maybe(seq(rf, updates).plus()))
	sw := seq(releases, maybe(seq(fences, po)), rs, rf, atomic, maybe(seq(po, fences)), acquires)
	hb := union(po, sw, edges).plus()
	scb := union(po, seq(po.minus(loc), hb, po.minus(loc)), hb.and(loc), mo, rb)
	scFences := fences.and(seqCst)
	psc := union(
		seq(union(seqCst, seq(scFences, maybe(hb))), scb, union(seqCst, seq(maybe(hb), scFences))),
		seq(scFences, union(hb, seq(hb, eco, hb)), scFences))

	switch {
	case seq(rb, mo).and(updates) != none:
		return atomicity
	case seq(hb, maybe(eco)).and(id) != none:
		return coherence
	case psc.plus().and(id) != none:
		return sc
	}
	return allowed
}
