package rc11

import (
	"slices"
	"sort"

	"github.com/fenced-go/fenced/internal/event"
)

// The SC axiom says that psc has no cycle, where F is the SC fences and
//
//	scb = po ∪ po≠loc; hb; po≠loc ∪ hb=loc ∪ mo ∪ rb
//	psc = ([SC] ∪ [F]; hb?); scb; ([SC] ∪ hb?; [F]) ∪ [F]; (hb ∪ hb; eco; hb); [F]
//
// Multiplying that out takes cubic time. Instead each semicolon is a layer with
// a copy of every event, and each factor joins two layers. A cycle in that graph
// must pass through the layer of SC events, and is then a cycle of psc.
const (
	scEvent layer = iota
	scbStart
	scbEnd
	hbStart // of the hb inside scb
	hbEnd
	ecoStart
	ecoEnd

	layers
)

// mostInvolved keeps the report of a long cycle readable.
const mostInvolved = 6

// checkSC checks the SC axiom on the first count events.
func (x *execution) checkSC(count int) *Fault {
	if !slices.ContainsFunc(x.events[:count], isSC) {
		return nil
	}
	g := x.pscGraph(count)
	if !g.hasCycle(count) {
		return nil
	}
	culprit := sort.Search(count, func(i int) bool { return g.hasCycle(i + 1) })
	return &Fault{
		Axiom:       "sc",
		Explanation: "no single order of the sequentially consistent accesses and fences agrees with what the goroutines saw",
		Events:      summarize(g.shortestCycle(culprit)),
	}
}

func isSC(e event.Event) bool { return e.Order == event.SeqCst }

func (x *execution) pscGraph(count int) *graph {
	n := len(x.events)
	var (
		eco         = x.eco()
		itself      = newRelation(n)    // [SC]
		fromFence   = newRelation(n)    // [F]; hb
		toFence     = make(relation, n) // hb; [F]
		fenceToNext = make(relation, n) // [F]; hb; [F]
		poElsewhere = newRelation(n)    // po≠loc
		direct      = newRelation(n)    // the parts of scb that have no semicolon
		fences      = newSet(n)
	)
	for i, e := range x.events[:count] {
		fromFence[i].addCommon(x.hb[i], fences)
		if isSC(e) {
			itself[i].add(i)
			if e.Kind == event.Fence {
				fences.add(i)
				toFence[i], fenceToNext[i] = x.hb[i], fromFence[i]
			}
		}
		copy(poElsewhere[i], x.po[i])
		copy(direct[i], x.po[i])
		if l := x.accesses[i].location; l != nil {
			poElsewhere[i].removeAll(l.members)
			direct[i].addCommon(x.hb[i], l.members)
		}
		if e.Kind.Writes() {
			direct[i].addAll(eco[i]) // into a write, eco is mo ∪ rb
		}
	}
	return &graph{events: n, into: [layers][]arrows{
		scbStart: {{scEvent, itself}, {scEvent, fromFence}},
		hbStart:  {{scbStart, poElsewhere}},
		hbEnd:    {{hbStart, x.hb}},
		scbEnd:   {{scbStart, direct}, {hbEnd, poElsewhere}},
		ecoStart: {{scEvent, fromFence}},
		ecoEnd:   {{ecoStart, eco}},
		scEvent:  {{scbEnd, itself}, {scbEnd, toFence}, {ecoEnd, toFence}, {scEvent, fenceToNext}},
	}}
}

// summarize returns the events of a cycle that starts at its latest, latest first.
// If there is no room for all, the SC events are the ones to keep.
func summarize(cycle []node) []int {
	events := []int{cycle[0].event}
	for _, sc := range []bool{true, false} {
		for _, n := range cycle {
			if (n.layer == scEvent) == sc && len(events) < mostInvolved && !slices.Contains(events, n.event) {
				events = append(events, n.event)
			}
		}
	}
	slices.Sort(events)
	slices.Reverse(events)
	return events
}
