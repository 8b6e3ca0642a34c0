package litmus

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/fenced-go/fenced/checker/internal/litmus/syntax"
)

// tally is what is known of the executions that end in one state.
type tally struct {
	executions int64
	racy       bool
}

// Result is a test's answer.
type Result struct {
	// Satisfied and Unsatisfied count executions by the formula inside the
	// condition's quantifier.
	Satisfied, Unsatisfied int64
	// Racy says that some execution has a data race.
	Racy bool

	test *syntax.Test
	// variables has those that are shown, and those that only the filter names.
	variables, shown []syntax.Variable
	index            map[syntax.Variable]int
	states           map[string]bool // the shown values, encoded
	countStates      bool
}

func newResult(test *syntax.Test) *Result {
	r := &Result{test: test, index: map[syntax.Variable]int{}, states: map[string]bool{}}
	r.shown = sorted(appendVariables(slices.Clone(test.Shown), test.Condition))
	r.variables = sorted(appendVariables(slices.Clone(r.shown), test.Filter))
	for i, v := range r.variables {
		r.index[v] = i
	}
	return r
}

// sorted has herd7's order: registers by thread, and then locations.
func sorted(variables []syntax.Variable) []syntax.Variable {
	slices.SortFunc(variables, func(a, b syntax.Variable) int {
		return cmp.Or(cmp.Compare(uint(a.Thread), uint(b.Thread)), cmp.Compare(a.Name, b.Name))
	})
	return slices.Compact(variables)
}

// add counts executions in which r.variables end with values.
func (r *Result) add(values []int64, t tally) {
	value := func(v syntax.Variable) int64 { return values[r.index[v]] }
	if !holds(r.test.Filter, value) {
		return
	}
	var state []byte
	for _, v := range r.shown {
		state = binary.AppendVarint(state, value(v))
	}
	if r.countStates && r.states[string(state)] {
		return
	}
	r.states[string(state)] = true
	if holds(r.test.Condition, value) {
		r.Satisfied += t.executions
	} else {
		r.Unsatisfied += t.executions
	}
	r.Racy = r.Racy || t.racy
}

func decode(state string) []int64 {
	var values []int64
	for rest := []byte(state); len(rest) > 0; {
		value, length := binary.Varint(rest)
		values, rest = append(values, value), rest[length:]
	}
	return values
}
