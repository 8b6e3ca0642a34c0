package drive

import "github.com/fenced-go/fenced/internal/event"

// Access is what an order is given to.
type Access uint8

// A compare-and-swap has two orders: those of an Update and of a FailedUpdate.
const (
	Load Access = iota
	Store
	Update
	FailedUpdate
	Fence
)

// Use is an order, stronger than relaxed, at a line of source.
type Use struct {
	Line
	Access Access
	Order  event.Order
}

// Weakening gives a use another order. A relaxed fence is none.
type Weakening struct {
	Use
	To event.Order
}

// Uses returns the uses that the driver's runs have reached. Some may repeat.
func (d *Driver) Uses() []Use { return d.sites.uses }

// order returns the order that an access gets, given the one that it declares.
func (d *Driver) order(at *site, access Access, declared event.Order) event.Order {
	if declared == event.Relaxed {
		return declared
	}
	if bit := uint64(1) << (uint(access)*uint(event.Orders) + uint(declared)); at.uses&bit == 0 {
		at.uses |= bit
		d.sites.uses = append(d.sites.uses, Use{d.sites.lines[at.line-1], access, declared})
	}
	if w := d.config.Weaken; w != nil && w.Use == (Use{d.sites.lines[at.line-1], access, declared}) {
		return w.To
	}
	return declared
}
