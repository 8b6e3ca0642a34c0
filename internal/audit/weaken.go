package audit

import "github.com/fenced-go/fenced/internal/event"

// Access is what an order is given to.
type Access string

// A compare-and-swap has two orders: those of an Update and of a FailedUpdate.
const (
	Load         Access = "load"
	Store        Access = "store"
	Update       Access = "update"
	FailedUpdate Access = "failed CAS"
	Fence        Access = "fence"
)

// Use is an order, stronger than relaxed, at a line of source.
type Use struct {
	Package, File string
	Line          int64
	Access        Access
	Order         event.Order
}

// Weakening gives a use another order. A relaxed fence is none.
type Weakening struct {
	Use
	To event.Order
}

// weaker returns the orders that are one step below that of u.
func (u Use) weaker() []event.Order {
	switch {
	case u.Order == event.AcqRel:
		return []event.Order{event.Acquire, event.Release}
	case u.Order != event.SeqCst:
		return []event.Order{event.Relaxed}
	case u.Access == Load || u.Access == FailedUpdate:
		return []event.Order{event.Acquire}
	case u.Access == Store:
		return []event.Order{event.Release}
	}
	return []event.Order{event.AcqRel}
}

// orderNames are those of package mem, since a reader acts on a row by editing source.
var orderNames = [event.Orders]string{
	event.Relaxed: "Relaxed", event.Acquire: "Acquire", event.Release: "Release", event.AcqRel: "AcqRel", event.SeqCst: "SeqCst",
}

func (w Weakening) targetName() string {
	if w.Access == Fence && w.To == event.Relaxed {
		return "removed"
	}
	return orderNames[w.To]
}
