package spec

import "fmt"

// Escrow is a numbered family of escrows, key(i) ⇝ content(i). Packing one
// turns its content into knowledge, which a protocol can pass to any reader.
// Whoever has that knowledge and gives up the key gets the content.
type Escrow struct {
	subject
	key, content func(int64) Assertion
	packed       map[int64]heap
	packing      heap
	spare        []heap // emptied, and kept for their storage
}

// Escrow declares a family of escrows. A key must not be duplicable.
func (a *Allocation) Escrow(name string, key, content func(i int64) Assertion) *Escrow {
	return &Escrow{subject: subject{name: name}, key: key, content: content, packed: map[int64]heap{}}
}

// Packed is the knowledge that the escrows from one number up to, but not
// including, another have been packed. It is duplicable.
func (e *Escrow) Packed(from, to int64) Assertion {
	if from >= to {
		return emp{}
	}
	return single{kind: kindPacked, of: &e.subject, span: span{from, to}}
}

// Pack gives up the content of escrow i for the knowledge that it is packed,
// which is under △ if all of the content was.
func (s *Step) Pack(e *Escrow, i int64) { s.call.pack(e, i) }

// Pack is [Step.Pack] for an escrow that is packed from the start.
func (a *Allocation) Pack(e *Escrow, i int64) { a.first.pack(e, i) }

func (c *Call) pack(e *Escrow, i int64) {
	e.packing = e.packed[i]
	if last := len(e.spare) - 1; e.packing == nil && last >= 0 {
		e.packing, e.spare = e.spare[last], e.spare[:last]
	}
	m := c.newMove(forPack, &e.packing)
	m.escrow, m.number = e, i
	m.run(e.content(i))
	if !c.object.tracking() {
		return
	}
	e.packed[i] = e.packing
	under := up
	if m.unfenced {
		under = now
	}
	c.gain(&atom{kind: kindPacked, of: &e.subject, span: one(i)}, under)
}

// Unpack gives up the key of escrow i, which is known to be packed, for its
// content.
func (s *Step) Unpack(e *Escrow, i int64) { s.call.Unpack(e, i) }

// Unpack is [Step.Unpack] for a triple's Post, where no access follows the one
// that brought the knowledge.
func (c *Call) Unpack(e *Escrow, i int64) {
	m := c.newMove(forUnpack, nil)
	m.escrow, m.number = e, i
	single{kind: kindPacked, of: &e.subject, span: one(i)}.claim(m)
	m.run(e.key(i))
	if !c.object.tracking() {
		return
	}
	content, packed := e.packed[i]
	if !packed {
		falsehood(fmt.Sprintf("the key of %s(%d) is used once", e.name, i)).claim(m)
		return
	}
	c.receive(content, now)
	delete(e.packed, i)
	e.spare = append(e.spare, content[:0])
}
