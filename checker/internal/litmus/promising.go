package litmus

import (
	"context"
	"errors"
	"fmt"

	"github.com/fenced-go/fenced/checker/internal/litmus/syntax"
	"github.com/fenced-go/fenced/checker/internal/promising"
)

// Promising answers a test under the promising semantics. That has no execution
// graphs, so the result counts the states that it shows.
func Promising(ctx context.Context, test *syntax.Test) (*Result, error) {
	finals, err := promising.Outcomes(ctx, test)
	if errors.Is(err, promising.ErrLimit) {
		return nil, fmt.Errorf("%w: %w", ErrUndecided, err)
	}
	if err != nil {
		return nil, undecided(err)
	}
	result := newResult(test)
	result.countStates = true
	values := make([]int64, len(result.variables))
	for _, final := range finals {
		for i, v := range result.variables {
			if v.Thread == syntax.InMemory {
				values[i] = final.Memory[v.Name]
			} else {
				values[i] = final.Registers[v.Thread][v.Name]
			}
		}
		result.add(values, tally{executions: 1})
	}
	return result, nil
}
