package mem

import (
	"sync"

	"github.com/fenced-go/fenced/internal/hook"
)

// Parker lets a goroutine sleep until another wakes it. Unlike a channel, it is
// something that checker.Explore can drive. The zero value has no permit.
//
// Each Unpark synchronizes before the return of the Park that takes its permit.
type Parker struct {
	at     hook.Atomic
	edge   Edge
	lock   sync.Mutex
	wake   sync.Cond
	permit uint32
}

// Park waits until there is a permit, and takes it. It never returns without one.
func (p *Parker) Park() {
	if hook.Enabled && hook.Signal(&p.at, &p.permit, hook.Park) {
		return
	}
	p.lock.Lock()
	defer p.lock.Unlock()
	if p.wake.L == nil {
		p.wake.L = &p.lock
	}
	for p.permit == 0 {
		p.wake.Wait()
	}
	p.permit = 0
	p.edge.Acquire()
}

// Unpark leaves a permit for one Park, now or later. Permits do not add up: two
// calls with no Park between them leave one.
func (p *Parker) Unpark() {
	if hook.Enabled && hook.Signal(&p.at, &p.permit, hook.Unpark) {
		return
	}
	p.lock.Lock()
	defer p.lock.Unlock()
	p.edge.Release()
	p.permit = 1
	p.wake.Signal()
}
