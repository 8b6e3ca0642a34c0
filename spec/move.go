package spec

import (
	"fmt"

	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/logic"
)

// purpose is the rule that a move is a premise of.
type purpose uint8

const (
	forCall purpose = iota
	forReturn
	forAccess // the permission for it
	forWrite  // what it carries
	forPack
	forUnpack
	forInitial
	forEnd
)

// move is the claiming of one assertion.
type move struct {
	call    *Call
	purpose purpose
	// from is nil when it is all that the call owns or has borrowed.
	from *heap
	// to is nil when the resources are given away.
	to *heap
	// modes are those that resources may have, and as is the one that they get.
	modes, as mode
	// witnesses are further modes that ExistsShare counts, so that a missing
	// fence is reported as that and not as a share of 0.
	witnesses mode
	splitting bool
	// unfenced says that something claimed was not under △.
	unfenced bool

	// For reports.
	escrow *Escrow
	number int64
}

// newMove starts the call's one move at a time.
func (c *Call) newMove(p purpose, to *heap) *move {
	c.move = move{call: c, purpose: p, to: to, modes: usable, as: now}
	return &c.move
}

func (m *move) run(p Assertion) {
	if p != nil {
		p.claim(m)
	}
}

// source returns the heap to claim from, or nil once resources are no longer tracked.
func (m *move) source() *heap {
	switch {
	case !m.call.object.tracking():
		return nil
	case m.purpose == forCall:
		panic(logic.MismatchError("a precondition holds only predicates and facts, since a caller owns nothing else"))
	case m.from != nil:
		return m.from
	}
	m.call.openLoans()
	return &m.call.owned
}

func (m *move) transfer(wanted *atom) {
	from := m.source()
	if from == nil {
		return
	}
	m.unfenced = m.unfenced || m.purpose == forPack && from.overlaps(wanted, now)
	if from.take(wanted, m.modes) {
		m.deliver(wanted)
	} else {
		m.lack(wanted)
	}
}

func (m *move) deliver(a *atom) {
	if m.to != nil && !m.to.add(a, m.as) {
		m.call.object.lawless(a)
	}
}

func (m *move) lack(wanted *atom) { m.lackAs(wanted, wanted.String()) }

// lackAs reports a missing resource. A resource that is there under the wrong
// modality means a missing fence, which deserves its own words.
func (m *move) lackAs(wanted *atom, needed string) {
	owned := *m.source()
	failure := logic.Failure{
		Kind:    "missing-resource",
		Message: fmt.Sprintf("%s needs %s, which the goroutine does not own", m.goal(), needed),
		Needed:  needed,
		Owned:   owned.String(),
	}
	if m.modes == up || m.modes == down {
		failure.Needed = modal{m.modes, fact(needed)}.String()
	}
	switch {
	case wanted.kind == kindGhost:
	case m.modes&down == 0 && owned.overlaps(wanted, down):
		failure.Kind = "missing-acquire"
		failure.Message = fmt.Sprintf("%s needs %s, which came with a read that does not acquire", m.goal(), needed)
		failure.Hint = "give that read acquire order, or put mem.Fence(mem.Acquire) after it"
		if m.call.unacquired.Kind != 0 {
			failure.Steps = []logic.Step{m.call.object.describe(&m.call.unacquired)}
		}
	case m.modes == up && owned.overlaps(wanted, now):
		failure.Kind = "missing-release"
		failure.Message = fmt.Sprintf("%s must hand over %s, but nothing releases it", m.goal(), needed)
		failure.Hint = "give the write release order, or put mem.Fence(mem.Release) before it"
	}
	m.refute(failure)
}

// overlaps reports whether h has any of wanted under one of the modes.
func (h heap) overlaps(wanted *atom, modes mode) bool {
	for i := range h {
		if a := &h[i]; a.sameResource(wanted) && a.mode&modes != 0 && a.lo < wanted.hi && wanted.lo < a.hi {
			return true
		}
	}
	return false
}

// refute reports a step that the logic does not allow. Who owns what is unknown
// from there on.
func (m *move) refute(failure logic.Failure) {
	m.report(failure)
	m.call.object.standing = max(m.call.object.standing, namesOnly)
}

// report adds the rule, and the access and call at fault before any other steps.
func (m *move) report(failure logic.Failure) {
	c := m.call
	if c.object.standing == abandoned {
		return
	}
	var steps []logic.Step
	if c.access != nil {
		steps = append(steps, c.object.describe(c.access))
	}
	if m.purpose != forEnd {
		steps = append(steps, c.origin.step(""))
	}
	failure.Steps = append(steps, failure.Steps...)
	failure.Rule = m.rule()
	c.object.judge.Fail(failure)
}

// goal names what needs the assertion, as the subject of a sentence.
func (m *move) goal() string {
	c := m.call
	switch m.purpose {
	case forCall:
		return "the precondition of " + c.origin.operation
	case forReturn:
		return "the postcondition of " + c.origin.operation
	case forPack:
		return fmt.Sprintf("packing escrow %s(%d) in %s", m.escrow.name, m.number, c.origin.operation)
	case forUnpack:
		return fmt.Sprintf("opening escrow %s(%d) in %s", m.escrow.name, m.number, c.origin.operation)
	case forInitial:
		return "the initial state"
	case forEnd:
		return "the final state"
	}
	a := c.access
	noun := map[event.Kind]string{event.Read: "read", event.Write: "write", event.Update: "update", event.Clear: "emptying"}[a.Kind]
	return fmt.Sprintf("the %s %s of %v in %s", a.Order.Words(), noun, c.object.location(a), c.origin.operation)
}

func (m *move) rule() string {
	c := m.call
	switch m.purpose {
	case forPack:
		return "escrow pack: content ⇛ [σ]"
	case forUnpack:
		return "escrow unpack: key ∗ [σ] ⇛ content"
	case forInitial, forEnd:
		return m.goal() + " of spec " + c.object.name
	case forAccess, forWrite:
		return accessRule(c.access, c.object.location(c.access))
	}
	if c.triple.text != "" {
		return c.triple.text
	}
	return "the triple of " + c.origin.operation + " in spec " + c.object.name
}
