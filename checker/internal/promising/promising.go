// Package promising explores a litmus test under the promising semantics of Kang
// et al., as section 3 of Svendsen et al., "A Separation Logic for a Promising
// Semantics", gives it for relaxed, release and acquire loads and stores.
//
// It is a machine of its own because a load may read a store that depends on it.
// The RC11 engine builds graphs in an order that rules out such po ∪ rf cycles.
package promising

import (
	"context"
	"maps"
	"slices"

	"github.com/fenced-go/fenced/checker/internal/litmus/syntax"
	"github.com/fenced-go/fenced/spec/slr"
)

// Final is the state in which an execution ends.
type Final struct {
	// Registers is by thread.
	Registers []map[string]int64
	// Memory has the value with the latest timestamp at each location.
	Memory map[string]int64
}

// Outcomes returns the distinct final states of a test, sorted by registers and
// then by memory. It does not apply the test's filter.
//
// A construct outside the model, or an execution that divides by zero, is a
// [*syntax.Error]. A search that ends early returns [ErrLimit] or ctx.Err().
func Outcomes(ctx context.Context, test *syntax.Test) ([]Final, error) {
	return newSearch(ctx).outcomes(test)
}

// Executions returns each execution of a test once, in a fixed order. Two runs
// are one execution if they differ only in interleaving, or in which writes they
// promised. Its errors are those of [Outcomes].
func Executions(ctx context.Context, test *syntax.Test) ([]slr.Execution, error) {
	return newSearch(ctx).executions(test)
}

func (s *search) outcomes(test *syntax.Test) ([]Final, error) {
	var rows [][]int64
	seen := map[string]bool{}
	err := s.run(test, func(end *state) {
		row := s.row(end)
		if key := string(appendNumbers(nil, row)); !seen[key] {
			seen[key], rows = true, append(rows, row)
			s.charge(len(row)*entryBytes + (len(end.threads)+1)*mapBytes)
		}
	})
	if err != nil {
		return nil, err
	}
	slices.SortFunc(rows, slices.Compare)
	finals := make([]Final, len(rows))
	for i, row := range rows {
		finals[i] = s.final(row)
	}
	return finals, nil
}

// row lists the values of a [Final].
func (p *program) row(end *state) []int64 {
	var row []int64
	for _, t := range end.threads {
		row = append(row, t.registers[:len(t.code.names)]...)
	}
	for _, messages := range end.memory {
		row = append(row, messages[len(messages)-1].value)
	}
	return row
}

func (p *program) final(row []int64) Final {
	next := func(names []string) map[string]int64 {
		values := make(map[string]int64, len(names))
		for _, name := range names {
			values[name], row = row[0], row[1:]
		}
		return values
	}
	var final Final
	for _, c := range p.threads {
		final.Registers = append(final.Registers, next(c.names))
	}
	final.Memory = next(p.locations)
	return final
}

func (s *search) executions(test *syntax.Test) ([]slr.Execution, error) {
	var all []slr.Execution
	s.logged = true
	err := s.run(test, func(end *state) {
		x := slr.Execution{Initial: maps.Clone(test.Memory), Threads: make([][]slr.Access, len(end.threads))}
		s.charge(mapBytes + len(x.Initial)*entryBytes)
		for i, t := range end.threads {
			s.charge((len(t.log) + 1) * entryBytes)
			for _, a := range t.log {
				value := end.memory[a.location][a.time].value
				x.Threads[i] = append(x.Threads[i], slr.Access{Kind: a.kind, Location: s.locations[a.location], Value: value, Timestamp: a.time})
			}
		}
		all = append(all, x)
	})
	if err != nil {
		return nil, err
	}
	return all, nil
}
