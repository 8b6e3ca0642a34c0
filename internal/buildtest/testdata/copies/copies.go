// Package copies copies locks, for go vet to report.
package copies

import "github.com/fenced-go/fenced/spinlock"

type account struct{ lock spinlock.Ticket }

func assignMutex(m *spinlock.Mutex) { copied := *m; copied.Lock() }

func assignTicket(t *spinlock.Ticket) { copied := *t; copied.Lock() }

func passMutex(spinlock.Mutex) {}

func (account) passTicketInside() {}

// A share and a hold are moved by assignment, so these are right.
func move(g spinlock.Guarded[int]) spinlock.Hold[int] { h := g.Lock(); return h }
