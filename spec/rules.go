package spec

import (
	"fmt"

	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/logic"
)

// Access applies the logic's rule for one access.
func (f *frame) Access(a *logic.Access) {
	c := (*Call)(f)
	l := c.object.location(a)
	c.access = a
	if c.triple.hasOutline && c.object.tracking() {
		c.step.call = c
		c.object.state.outline(&c.step)
	}
	switch {
	case !c.object.tracking():
	case a.Order != event.Plain:
		c.accessAtomic(l)
	case a.Kind == event.Read:
		c.readCell(l)
	default:
		c.writeCell(l)
	}
	c.closeLoans()
	c.access, c.pool = nil, c.pool[:0]
	if a.Order != event.Plain {
		c.touch(l).note(a)
	}
}

func (t *touch) note(a *logic.Access) {
	t.updated = a.Kind == event.Update
	switch a.Kind {
	case event.Read:
		t.read, t.reads = a.Value, true
	case event.Update:
		t.read, t.reads = a.Old, true
		fallthrough
	default:
		t.wrote = a.Value
		t.writes++
	}
}

func (c *Call) readCell(cell Location) {
	wanted := cell.has(kindPointsTo, 0).atom()
	switch owned := c.look(&wanted); {
	case owned == nil:
		c.newMove(forAccess, nil).lackAs(&wanted, cell.String()+" ↦q _")
	case owned.mode == up:
		// The fence came before this read, so it does not release it.
		if used := *owned; c.owned.take(&used, up) {
			c.gain(&used, now)
		}
	}
}

func (c *Call) writeCell(cell Location) {
	m := c.newMove(forAccess, nil)
	owned := m.source()
	uninit, full := cell.has(kindUninit, 0).atom(), (&pointsTo{cell: cell, share: whole}).atom()
	_, full.value = owned.share(&full, anyMode)
	if !owned.take(&uninit, usable) && !owned.take(&full, usable) {
		if owned.overlaps(&uninit, down) {
			full = uninit
		}
		m.lackAs(&full, fmt.Sprintf("%v ↦1 _ or %v", cell, uninit))
		return
	}
	if full.value = c.access.Value; c.access.Kind == event.Clear {
		c.gain(&uninit, now)
	} else {
		c.gain(&full, now)
	}
}

func (c *Call) accessAtomic(l Location) {
	a, state := c.access, l.atomic()
	if state == nil {
		panic(logic.MismatchError(fmt.Sprintf("atomic %v has no invariant", l)))
	}
	if !c.permitted(l, state.discipline) {
		return
	}
	source := state.message(a.From)
	if state.discipline == byProtocol && a.Kind != event.Read {
		c.advance(l, source)
	} else {
		c.apply(l, source)
	}
}

func (c *Call) apply(l Location, source *message) {
	switch a := c.access; a.Kind {
	case event.Read:
		c.load(l, source)
	case event.Write:
		c.fill(l, l.atomic().newMessage(a.Write, a.Value, a.Retain), c.releasing(nil))
	default:
		c.update(l, source)
	}
}

// advance applies a write under a protocol. One that is not the last in
// modification order must also lead to the state that comes after it.
func (c *Call) advance(l Location, source *message) {
	value, next, followed := c.access.Value, source.next, source.followed
	if !c.mayMove(l, source.value, value) || followed && !c.mayMove(l, value, next) {
		return
	}
	source.next, source.followed = value, true
	c.apply(l, source)
	written := l.atomic().message(c.access.Write)
	written.next, written.followed = next, followed
}

func (c *Call) mayMove(l Location, from, to int64) bool {
	if l.field.precedes(from, to) {
		return true
	}
	m := c.newMove(forAccess, nil)
	m.refute(logic.Failure{
		Kind:    "protocol",
		Message: fmt.Sprintf("%s moves it from state %d to %d, which its protocol forbids", m.goal(), from, to),
		Needed:  fmt.Sprintf("%d ⊑ %d", from, to),
		Owned:   c.owned.String(),
	})
	return false
}

// permitted checks the duplicable permissions in the rule's precondition.
func (c *Call) permitted(l Location, d discipline) bool {
	switch {
	case d == byAnyLoad:
		return true
	case d == byProtocol:
		return c.knows(l, kindState)
	case c.access.Kind == event.Read:
		return c.knows(l, kindInit)
	case c.access.Kind == event.Write:
		return c.knows(l, kindRel)
	}
	return c.knows(l, kindRel) && c.knows(l, kindRMWAcq) && c.knows(l, kindInit)
}

func (c *Call) knows(l Location, k kind) bool {
	wanted := l.has(k, 0).atom()
	if c.look(&wanted) == nil {
		c.newMove(forAccess, nil).lack(&wanted)
		return false
	}
	return true
}

// releasing starts a move of what the current write hands over. Unless the
// write releases, a fence must have done so.
func (c *Call) releasing(to *heap) *move {
	m := c.newMove(forWrite, to)
	if !c.access.Order.Releases() {
		m.modes = up
	}
	return m
}

// acquire gives the call what the current read brings: under ▽, unless it acquires.
func (c *Call) acquire(a *atom) {
	switch {
	case c.access.Order.Acquires():
		c.gain(a, now)
	case a.kind.duplicable() && c.owned.take(a, usable):
	default:
		c.gain(a, down)
		if a.kind != kindGhost {
			c.unacquired = *c.access
		}
	}
}

// fill loads a write with the invariant of its value.
func (c *Call) fill(l Location, write *message, m *move) {
	state := l.atomic()
	for i, part := range state.parts {
		if m.to = &write.cargo[i]; part != nil {
			m.run(part(write.value))
		}
	}
	if state.discipline == byAnyLoad {
		return
	}
	written := l.has(kindInit, 0).atom()
	if state.discipline == byProtocol {
		written = l.has(kindState, write.value).atom()
	}
	c.gain(&written, now)
}

func (c *Call) load(l Location, source *message) {
	switch d := l.atomic().discipline; {
	case source == nil:
	case d == byProtocol, d == byAnyLoad:
		for i := range source.cargo[0] {
			if a := &source.cargo[0][i]; a.kind.duplicable() {
				c.acquire(a)
			}
		}
		if d == byProtocol {
			c.gain(new(l.has(kindState, source.value).atom()), now)
		}
	case d == byLoad:
		for part, cargo := range source.cargo {
			permission := l.has(kindAcq, int64(part)).atom()
			if c.look(&permission) == nil {
				continue
			}
			// Knowledge stays for a later load of the same write.
			source.cargo[part] = cargo[:0]
			for _, a := range cargo {
				if c.acquire(&a); a.kind.duplicable() {
					source.cargo[part] = append(source.cargo[part], a)
				}
			}
		}
	}
}

// update pays for the new value with what the old one carried and what the
// outline sent. The part that stays in the location needs no fence: it travels
// along the release sequence.
func (c *Call) update(l Location, source *message) {
	if source != nil {
		cargo := source.cargo[0]
		source.cargo[0] = cargo[:0]
		for _, a := range cargo {
			if !c.pool.add(&a, now) {
				c.object.lawless(&a)
			}
			if a.kind.duplicable() {
				source.cargo[0] = append(source.cargo[0], a)
			}
		}
	}
	m := c.newMove(forWrite, nil)
	m.from = &c.pool
	c.fill(l, l.atomic().newMessage(c.access.Write, c.access.Value, c.access.Retain), m)
	for i := range c.pool {
		c.acquire(&c.pool[i])
	}
}

// accessRule quotes the rule for an access.
func accessRule(a *logic.Access, l Location) string {
	sent, received := "△", "▽"
	if a.Order.Releases() {
		sent = ""
	}
	if a.Order.Acquires() {
		received = ""
	}
	order := a.Order.Words()
	switch {
	case a.Order == event.Plain && a.Kind == event.Read:
		return "plain read: {ℓ ↦q v} read ℓ {ℓ ↦q v}"
	case a.Order == event.Plain:
		return "plain write: {ℓ ↦1 _ ∨ Uninit(ℓ)} write v to ℓ {ℓ ↦1 v}"
	case a.Kind == event.Update:
		return fmt.Sprintf("%s update: {U(ℓ, Q) ∗ %sP} update ℓ from v to w {U(ℓ, Q) ∗ %sA}, where Q(v) ∗ P ⇒ Q(w) ∗ A", order, sent, received)
	case l.field.announced != nil && a.Kind == event.Write:
		return fmt.Sprintf("%s store for any load: {%sQ(v)} store v in ℓ {emp}", order, sent)
	case l.field.precedes != nil && a.Kind == event.Read:
		return fmt.Sprintf("%s load under a protocol: {ℓ ⊒ s} load ℓ {t. ℓ ⊒ t ∗ %s□τ(t)}", order, received)
	case l.field.precedes != nil:
		return fmt.Sprintf("%s store under a protocol: {ℓ ⊒ s ∗ %sτ(t)} store t in ℓ {ℓ ⊒ t}, where s ⊑ t", order, sent)
	case a.Kind == event.Read:
		return fmt.Sprintf("%s load: {Acq(ℓ, Q) ∗ Init(ℓ)} load ℓ {v. %sQ(v)}", order, received)
	}
	return fmt.Sprintf("%s store: {Rel(ℓ, Q) ∗ %sQ(v)} store v in ℓ {Init(ℓ)}", order, sent)
}
