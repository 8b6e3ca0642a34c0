package spec

import (
	"fmt"

	"github.com/fenced-go/fenced/internal/logic"
)

// maxFollowed bounds the work that one line of a trace can ask for.
const maxFollowed = 4096

// Protocol governs an atomic whose values are states that only move forward.
type Protocol struct {
	// Precedes is the order of the states, ⊑. It is reflexive and transitive.
	Precedes func(earlier, later int64) bool
	// Holds is the interpretation of a state. The write that reaches the state
	// gives it up, and every load of that write learns its duplicable part.
	Holds Invariant
}

// Follow puts every element of an atomic field under a protocol, and
// establishes its initial state as [Allocation.Establish] does. [AtLeast] is
// then the permission for any access. The field may have up to 4096 elements.
func (a *Allocation) Follow(atomic Location, protocol Protocol) {
	if atomic.Len() > maxFollowed {
		panic(logic.MismatchError(fmt.Sprintf("field %s has %d elements, and a protocol can govern at most %d",
			atomic.field.name, atomic.Len(), maxFollowed)))
	}
	atomic.field.precedes = protocol.Precedes
	for i := range atomic.Len() {
		atomic.At(i).govern(byProtocol, protocol.Holds)
		a.Establish(atomic.At(i))
	}
}

// AtLeast is the knowledge that a protocol has reached a state. It is
// duplicable.
func AtLeast(atomic Location, state int64) Assertion { return atomic.has(kindState, state) }

// ExistsState is ∃s. body(s). The witness is the latest state that the atomic's
// protocol is known to have reached.
func ExistsState(atomic Location, body func(state int64) Assertion) Assertion {
	return existsState{atomic, body}
}

type existsState struct {
	atomic Location
	body   func(int64) Assertion
}

func (e existsState) String() string { return fmt.Sprintf("∃s. %v ⊒ s ∗ …", e.atomic) }

func (e existsState) claim(m *move) {
	from := m.source()
	if from == nil {
		return
	}
	location := e.atomic.has(kindState, 0).atom()
	if state, known := from.state(&location, m.modes); known {
		m.run(e.body(state))
	} else {
		m.lackAs(&location, e.atomic.String()+" ⊒ _")
	}
}
