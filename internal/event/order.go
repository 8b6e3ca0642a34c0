package event

// Order is the declared memory order of an access or fence.
type Order uint8

// Plain is the order of a non-atomic access.
const (
	Plain Order = iota
	Relaxed
	Acquire
	Release
	AcqRel
	SeqCst

	// Orders is one more than the last order.
	Orders
)

// String returns the order's name in a trace, which is the papers' name.
func (o Order) String() string {
	return [Orders]string{"na", "rlx", "acq", "rel", "acq_rel", "sc"}[o]
}

// Words returns the order's name in a sentence.
func (o Order) Words() string {
	return [Orders]string{"plain", "relaxed", "acquire", "release", "acquire-release", "sequentially consistent"}[o]
}

// Acquires reports whether the order is acquire or stronger.
func (o Order) Acquires() bool { return o == Acquire || o >= AcqRel }

// Releases reports whether the order is release or stronger.
func (o Order) Releases() bool { return o >= Release }
