// Package trace reads and writes the JSON Lines format of docs/trace-format.md.
package trace

import "github.com/fenced-go/fenced/internal/event"

const (
	formatName = "fenced-trace"
	// Version is the format that this package writes, and the newest that it reads.
	Version = 1
	// MaxLine is the longest line that a reader accepts, in bytes before the newline.
	MaxLine = 1 << 20
)

// key is a set of the keys that a line can have.
type key uint32

const (
	keyKind key = 1 << iota
	keyThread
	keyID
	keyIndex
	keyOrder
	keyOld
	keyValue
	keyFrom
	keyWrite
	keyAfter
	keyOwner
	keyName
	keyLen
	keyOperands
	keySourceLine
	keySite
)

// keyNames is in the order of the bits above, which is the order written.
var keyNames = [...]string{
	"e", "t", "id", "i", "ord", "old", "val", "rf", "w", "after", "of", "name", "len", "vals", "line", "at",
}

// shape lists the keys that one kind of line must have, and those that it may.
type shape struct{ required, optional key }

const keysOfAccess = keyThread | keyID | keyOrder | keySite

var shapes = [event.Kinds]shape{
	event.Site:        {keyID | keyName | keySourceLine, 0},
	event.Object:      {keyID | keyName, 0},
	event.Atomic:      {keyID | keyValue, keyOwner | keyName | keyLen},
	event.Cell:        {keyID, keyValue | keyOwner | keyName | keyLen},
	event.Edge:        {keyID, 0},
	event.Reset:       {keyID, keyIndex | keyValue},
	event.Read:        {keysOfAccess | keyValue | keyFrom, keyIndex},
	event.Write:       {keysOfAccess | keyValue | keyWrite, keyIndex | keyAfter},
	event.Update:      {keysOfAccess | keyOld | keyValue | keyFrom | keyWrite, keyIndex},
	event.Clear:       {keysOfAccess | keyWrite, keyIndex | keyAfter},
	event.Fence:       {keyThread | keyOrder | keySite, 0},
	event.EdgeRelease: {keyThread | keyID | keySite, 0},
	event.EdgeAcquire: {keyThread | keyID | keySite, 0},
	event.Call:        {keyThread | keyID | keyName | keySite, keyOperands},
	event.Return:      {keyThread, keyOperands},
	event.Unwind:      {keyThread, 0},
	event.Exit:        {keyThread, 0},
	event.Free:        {keyID, 0},
	event.Forget:      {keyID, 0},
	event.End:         {0, keyName},
}

// number returns the field of e that an integer key stands for, or nil.
func number(e *event.Event, k key) *int64 {
	switch k {
	case keyThread:
		return &e.Thread
	case keyID:
		return &e.ID
	case keyIndex:
		return &e.Index
	case keyOld:
		return &e.Old
	case keyValue:
		return &e.Value
	case keyFrom:
		return &e.From
	case keyWrite:
		return &e.Write
	case keyAfter:
		return &e.After
	case keyOwner:
		return &e.Owner
	case keyLen:
		return &e.Len
	case keySourceLine:
		return &e.SourceLine
	case keySite:
		return &e.Site
	}
	return nil
}
