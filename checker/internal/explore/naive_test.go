package explore

import (
	"slices"
)

// verdict is what is said of an execution.
type verdict struct {
	outcome Outcome
	racy    bool
}

// naive finds the executions of a subject by brute force. It runs every
// interleaving with every write for each read, which gives each reads-from relation
// that has no cycle with program order. Then it holds every modification order of
// each to the axioms.
type naive struct {
	*subject
	execution
	histories [][]int64
	started   []bool
	seen      map[string]bool
	found     map[string]verdict
}

func enumerate(s *subject) map[string]verdict {
	routines := len(s.routines)
	n := &naive{subject: s, histories: make([][]int64, routines), started: make([]bool, routines), seen: map[string]bool{}, found: map[string]verdict{}}
	n.execution.threads = make([][]node, routines)
	for t := range s.threads {
		n.started[t] = true
	}
	n.interleave()
	return n.found
}

func (n *naive) lastIs(t int, kinds ...Kind) bool {
	thread := n.execution.threads[t]
	return len(thread) > 0 && slices.Contains(kinds, thread[len(thread)-1].kind)
}

func (n *naive) interleave() {
	key := n.execution.String()
	if n.seen[key] {
		return
	}
	n.seen[key] = true
	var ready []int
	for t, started := range n.started {
		if !started || n.lastIs(t, End, Block, Cut) {
			continue
		}
		a := n.next(t, n.histories[t])
		switch {
		case a.Kind == Join && !n.lastIs(int(a.Thread), End):
		case a.Loop == 0 && (a.Kind == Read || a.Kind == Update):
			ready = append(ready, t)
		default: // it has no choice, and takes none from another thread
			n.act(t, a)
			return
		}
	}
	for _, t := range ready {
		a := n.next(t, n.histories[t])
		n.read(t, a, initialWrite, a.Initial)
		for _, write := range n.writes(a.Location) {
			n.read(t, a, write, n.execution.threads[write.thread][write.index].value)
		}
	}
	if len(ready) == 0 {
		n.judge()
	}
}

func (n *naive) writes(location int32) (writes []name) {
	for t, thread := range n.execution.threads {
		for i, e := range thread {
			if e.kind == Write && e.action.Location == location {
				writes = append(writes, name{t, i})
			}
		}
	}
	return writes
}

// after goes on from the events of one action, and takes them back.
func (n *naive) after(t int, result int64, nodes ...node) {
	thread, history := n.execution.threads[t], n.histories[t]
	n.execution.threads[t], n.histories[t] = append(thread, nodes...), append(history, result)
	n.interleave()
	n.execution.threads[t], n.histories[t] = thread, history
}

func (n *naive) act(t int, a Action) {
	e := node{action: a, kind: a.Kind, order: a.Order, value: a.Operand, from: initialWrite}
	switch {
	case a.Loop > 0:
		n.after(t, 0, node{action: a, kind: Block, from: initialWrite})
	case a.Kind == Spawn:
		n.started[a.Operand] = true
		n.after(t, a.Operand, e)
		n.started[a.Operand] = false
	case a.Kind == Join:
		e.value = int64(a.Thread)
		fallthrough
	default:
		n.after(t, 0, e)
	}
}

func (n *naive) read(t int, a Action, from name, old int64) {
	read := node{action: a, kind: Read, order: a.Order, value: old, from: from}
	switch {
	case a.Kind == Read:
		n.after(t, old, read)
	case a.Operator == CompareAndSwap && old != a.Expected:
		read.order = a.FailureOrder
		n.after(t, old, read)
	default:
		// The values stay far below 32 bits.
		written := [...]int64{
			Swap: a.Operand, CompareAndSwap: a.Operand, Add: old + a.Operand, AddInt32: old + a.Operand,
			AddUint32: old + a.Operand, And: old & a.Operand, Or: old | a.Operand, Xor: old ^ a.Operand,
		}[a.Operator]
		n.after(t, old, read, node{action: a, kind: Write, order: a.Order, continues: true, value: written, from: initialWrite})
	}
}

func (n *naive) judge() {
	m, x := newAxioms(&n.execution), &execution{threads: n.execution.threads}
	var order func(location int32, left []name)
	order = func(l int32, left []name) {
		for i, write := range left {
			x.mo[l] = append(x.mo[l], write)
			order(l, slices.Delete(slices.Clone(left), i, i+1))
			x.mo[l] = x.mo[l][:len(x.mo[l])-1]
		}
		switch {
		case len(left) > 0:
		case l+1 < maxLocations:
			if m.coherent(x) { // more edges would not mend it
				order(l+1, n.writes(l+1))
			}
		case m.consistent(x):
			n.found[x.String()] = verdict{n.outcome(x), m.racy()}
		}
	}
	order(0, n.writes(0))
}

func (n *naive) outcome(x *execution) Outcome {
	outcome := Complete
	for t, thread := range x.threads {
		switch {
		case !n.started[t] || n.lastIs(t, End):
		case n.lastIs(t, Cut) || n.lastIs(t, Block) && thread[len(thread)-1].action.LoopWrites:
			return Truncated
		case n.lastIs(t, Block) && !x.readsFinalValue(&thread[len(thread)-2]):
			outcome = Stale
		case outcome == Complete:
			outcome = Stuck
		}
	}
	return outcome
}

func (x *execution) readsFinalValue(read *node) bool {
	writes := x.mo[read.action.Location]
	if len(writes) == 0 {
		return true
	}
	last := writes[len(writes)-1]
	return x.threads[last.thread][last.index].value == read.value
}
