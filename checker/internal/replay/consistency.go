package replay

import (
	"fmt"

	"github.com/fenced-go/fenced/checker/internal/rc11"
	"github.com/fenced-go/fenced/internal/event"
	"github.com/fenced-go/fenced/internal/logic"
)

// An access that reads, or comes right after, the latest write of its location
// keeps a consistent execution consistent: nothing follows it in any of RC11's
// relations, so it closes no cycle. The recorder makes only such accesses, and
// they are checked in constant time. Any other is weak, and needs the whole
// execution, which is kept only while it is short.

// window holds the start of the execution.
type window struct {
	events []event.Event
	labels []string
	// aliases tell apart variables that had the same id in turn.
	aliases   map[int64]int64
	lastAlias int64
	weak      bool
	closed    bool
}

func (w *window) renew(id int64) {
	if w.closed {
		return
	}
	if w.aliases == nil {
		w.aliases = map[int64]int64{}
	}
	w.lastAlias--
	w.aliases[id] = w.lastAlias
}

func (r *Replay) remember(e *event.Event, label string) {
	w := &r.window
	if r.config.Explored {
		return
	}
	if len(w.events) == rc11.Limit {
		r.closeWindow()
	}
	if w.closed {
		return
	}
	kept := *e
	if alias, renewed := w.aliases[e.ID]; renewed {
		kept.ID = alias
	}
	w.events, w.labels = append(w.events, kept), append(w.labels, label)
}

func (r *Replay) closeWindow() {
	w := r.window
	r.window = window{closed: true}
	if !w.weak {
		return
	}
	fault := rc11.Check(w.events)
	if fault == nil {
		return
	}
	var steps []logic.Step
	for _, i := range fault.Events {
		steps = append(steps, describe(&w.events[i], w.labels[i]))
	}
	// What was found since the faulty access followed from an impossible run.
	r.judge.findings, r.judge.byKey = nil, nil
	r.inconsistent(fault.Explanation, "RC11 "+fault.Axiom, steps...)
}

func (r *Replay) inconsistent(explanation, rule string, steps ...logic.Step) {
	r.judge.Fail(logic.Failure{
		Kind:    "inconsistent",
		Message: "no RC11 execution has this trace: " + explanation,
		Rule:    rule,
		Steps:   steps,
	})
	r.judge.note("the rest of an inconsistent trace was not checked")
	r.halted = true
}

// admit returns the write that e reads or follows, or nil if the replay halts.
func (r *Replay) admit(t *thread, e *event.Event, v *variable, l *location, from int64) *write {
	if !r.window.closed && !r.config.Explored {
		r.remember(e, v.label(e.Index))
	}
	switch {
	case r.halted:
		return nil
	case from == l.last.number:
	case !r.window.closed:
		r.window.weak = !r.config.Explored
	case t.View.Has(l.last.epoch):
		r.inconsistent("an access misses a write that happens before it", "RC11 coherence",
			describe(e, v.label(e.Index)), l.last.step(v, e.Index))
		return nil
	default:
		r.judge.note(fmt.Sprintf("the access on line %d of the trace misses the latest write, which can be checked "+
			"only within the first %d memory events; the rest was not checked", e.Line, rc11.Limit))
		r.halted = true
		return nil
	}
	source := l.numbered(from)
	read := e.Value
	if e.Kind == event.Update {
		read = e.Old
	}
	if e.Kind.Reads() && !source.Empty && read != source.Value {
		steps := []logic.Step{describe(e, v.label(e.Index))}
		if source.number > 0 {
			steps = append(steps, source.step(v, e.Index))
		}
		r.inconsistent(fmt.Sprintf("a read returns %d from a write of %d", read, source.Value), "a read returns the value of its write", steps...)
		return nil
	}
	return source
}

func describe(e *event.Event, label string) logic.Step {
	step := logic.Step{Mark: markOf(e)}
	switch e.Kind {
	case event.Fence:
		step.What = "ran a fence (" + e.Order.Words() + ")"
	case event.EdgeRelease, event.EdgeAcquire:
		step.What = "declared an edge (" + e.Kind.String() + ")"
	default:
		step.What = logic.Describe(e.Kind, e.Order, label, e.Old, e.Value)
	}
	return step
}

func (w *write) step(v *variable, index int64) logic.Step {
	verb := "wrote "
	if w.Empty {
		verb = "emptied "
	}
	return logic.Step{What: verb + v.label(index), Mark: w.mark}
}
