// Package event is the vocabulary that the recorder, the trace format and the
// checker share. docs/trace-format.md describes each kind.
package event

// Kind says what an event is.
type Kind uint8

// Declarations, then what threads do, then the ends of lives.
const (
	Site Kind = iota + 1
	Object
	Atomic
	Cell
	Edge
	Reset

	Read
	Write
	Update
	Clear
	Fence
	EdgeRelease
	EdgeAcquire
	Call
	Return
	Unwind

	Exit
	Free
	Forget
	End

	// Kinds is one more than the last kind.
	Kinds
)

var kindNames = [Kinds]string{
	Site: "site", Object: "object", Atomic: "atomic", Cell: "cell", Edge: "edge", Reset: "reset",
	Read: "read", Write: "write", Update: "update", Clear: "clear", Fence: "fence",
	EdgeRelease: "release", EdgeAcquire: "acquire", Call: "call", Return: "return", Unwind: "unwind",
	Exit: "exit", Free: "free", Forget: "forget", End: "end",
}

// String returns the kind's name in a trace.
func (k Kind) String() string { return kindNames[k] }

// Reads reports whether the kind reads from a write.
func (k Kind) Reads() bool { return k == Read || k == Update }

// Writes reports whether the kind takes a place in the modification order.
func (k Kind) Writes() bool { return k == Write || k == Update || k == Clear }

// Event is one line of a trace. Which fields count depends on Kind.
type Event struct {
	Kind  Kind
	Order Order

	// Empty marks a cell that is declared or reset without a value.
	Empty bool
	// Inserted marks a write that goes right after write After, and not last,
	// in its location's modification order.
	Inserted bool

	Thread int64
	Site   int64
	ID     int64 // what is declared, accessed, called or freed
	Index  int64 // the element of an array

	Value int64 // read by a read, written by anything else
	Old   int64 // read by an update
	From  int64 // the number of the write read; 0 is the initial value
	Write int64 // the number of this write, counted per location
	After int64

	Owner int64 // the object that a location is a field of, or 0
	Len   int64 // the length of an array, or 0 for a single location

	Name     string  // of a spec, field, operation or source file; why a trace was cut
	Operands []int64 // arguments or results

	SourceLine int64
	Line       int64 // in the trace, for reports
}
