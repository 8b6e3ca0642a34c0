// Package spinlock provides locks for short critical sections.
//
//   - [Mutex] is the fastest, and is not fair.
//   - [Ticket] serves its waiters in order.
//   - [Guarded] owns the data that it protects, and can check an invariant of it.
//
// A waiter spins briefly, then yields, then polls about once a millisecond.
// Unlock wakes nobody, so prefer [sync.Mutex] where a holder may block. As there,
// no lock is reentrant, and one goroutine may lock and have another unlock.
//
// The algorithms are those of He, Vafeiadis, Qin and Ferreira, "Reasoning about
// Fences and Relaxed Atomics", sections 10.2 and 10.4. The triples follow
// chapter 4 of Hobor's thesis, "Oracle Semantics": R is what a lock protects,
// and hold is the right to unlock it.
package spinlock
