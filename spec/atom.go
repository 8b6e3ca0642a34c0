package spec

import "fmt"

// subject is what an atom is about: a field, ghost, escrow or abstract resource.
type subject struct {
	name  string
	array bool
	// precedes orders the states of a field that follows a protocol.
	precedes func(earlier, later int64) bool
}

func (s *subject) element(elements span) string {
	if s.array {
		return fmt.Sprintf("%s[%v]", s.name, elements)
	}
	return s.name
}

type kind uint8

const (
	// Losing one of these loses memory, or the right to it.
	kindPointsTo kind = iota
	kindUninit
	kindAbstract

	// These may be thrown away.
	kindAcq
	kindGhost

	// These may be copied too.
	kindRel
	kindRMWAcq
	kindInit
	kindPacked
	kindState
)

func (k kind) physical() bool { return k <= kindAbstract }

func (k kind) duplicable() bool { return k >= kindRel }

// mode is the modality of an atom, or a set of them.
type mode uint8

const (
	now mode = 1 << iota
	// up is △: owned since before a release fence. The fence rule lets a proof
	// choose what to put under △. Here everything goes, and comes back on use.
	up
	// down is ▽: usable after an acquire fence.
	down

	usable  = now | up
	anyMode = now | up | down
)

// atom is one resource.
type atom struct {
	kind kind
	mode mode
	of   *subject
	span // of array elements, or of escrows

	value int64 // of a cell; the part of an Acq; the state of a protocol
	share Frac
	ghost element
}

// sameResource reports whether a and b differ at most in span, mode and amount.
func (a *atom) sameResource(b *atom) bool {
	return a.of == b.of && a.kind == b.kind && (a.kind != kindAcq || a.value == b.value)
}

func (a atom) String() string {
	text := a.bare()
	if a.mode != up && a.mode != down {
		return text
	}
	return modal{a.mode, fact(text)}.String()
}

func (a atom) bare() string {
	name := a.of.element(a.span)
	switch a.kind {
	case kindPointsTo:
		return fmt.Sprintf("%s ↦%s %d", name, a.share.operand(), a.value)
	case kindUninit:
		return "Uninit(" + name + ")"
	case kindAcq:
		return fmt.Sprintf("Acq(%s, Q%d)", name, a.value)
	case kindGhost:
		return a.ghost.String()
	case kindRel:
		return "Rel(" + name + ", Q)"
	case kindRMWAcq:
		return "RMWAcq(" + name + ", Q)"
	case kindInit:
		return "Init(" + name + ")"
	case kindPacked:
		return fmt.Sprintf("[%s(%v)]", name, a.span)
	case kindState:
		return fmt.Sprintf("%s ⊒ %d", name, a.value)
	}
	return name
}
