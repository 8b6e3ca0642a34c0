// Package rc11 decides whether a short trace is a consistent execution.
//
// The model is RC11, from Lahav, Vafeiadis, Kang, Hur and Dreyer, "Repairing
// Sequential Consistency in C/C++11", with the release sequence of C++20: only
// updates continue one. The names po, rf, mo, rb, eco, hb, scb and psc are theirs.
package rc11

import "github.com/fenced-go/fenced/internal/event"

// Limit is the most events that Check takes, since its cost is quadratic.
const Limit = 4096

// Fault is a broken axiom.
type Fault struct {
	// Axiom is "coherence", "atomicity" or "sc".
	Axiom string
	// Explanation is one plain sentence.
	Explanation string
	// Events are at most six indexes into the slice given to Check. The first is
	// the one at fault: the events before it are consistent.
	Events []int
}

// Check returns the first fault of events, or nil if they are consistent.
//
// The events are accesses, fences, ends of edges and resets, in trace order.
// The writes of each location must count 1, 2, 3..., and From and After must
// name earlier ones. That alone makes po ∪ rf acyclic, which is RC11's last axiom.
func Check(events []event.Event) *Fault {
	x := newExecution(events)
	for i := range events {
		if fault := x.add(i); fault != nil {
			if earlier := x.checkSC(i); earlier != nil {
				return earlier
			}
			return fault
		}
	}
	return x.checkSC(len(events))
}
