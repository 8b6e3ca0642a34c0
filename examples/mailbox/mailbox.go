// Package mailbox shows how to give a structure of your own an FSL spec. This
// file is the structure, and spec_test.go is its spec.
package mailbox

import "github.com/fenced-go/fenced/mem"

// Mailbox passes one letter from one goroutine to another. The zero value is
// empty. Send synchronizes before the TryReceive that succeeds.
type Mailbox[T any] struct {
	ready  mem.Bool    `fenced:"ready"`
	letter mem.Cell[T] `fenced:"letter"`
}

// Send posts the letter. It may be called once.
//
//	{Sender(m)} m.Send(x) {emp}
func (m *Mailbox[T]) Send(letter T) {
	if mem.Checked {
		defer mem.Begin(m, "mailbox", "Send", mem.Var(&letter)).End()
	}
	m.letter.Set(letter)
	// Release: lets the relaxed store carry the letter.
	mem.Fence(mem.Release)
	m.ready.Store(true, mem.Relaxed)
}

// TryReceive takes the letter if it has come. It may be called until it succeeds.
//
//	{Receiver(m)} m.TryReceive() {x, ok. ok ? x is the letter : Receiver(m)}
func (m *Mailbox[T]) TryReceive() (letter T, ok bool) {
	if mem.Checked {
		defer mem.Begin(m, "mailbox", "TryReceive").End(mem.Var(&letter), mem.Var(&ok))
	}
	if !m.ready.Load(mem.Relaxed) {
		return letter, false
	}
	// Acquire: makes the letter that the load brought usable.
	mem.Fence(mem.Acquire)
	return m.letter.Take(), true
}
