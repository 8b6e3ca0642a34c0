package expect

import (
	"fmt"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/commands"
	"github.com/leanovate/gopter/gen"
)

// seed is fixed so that a failure repeats.
const seed = 20170422

// Machine is a gopter state machine with types: a system S must give the same
// results R as its model M, whatever the sequence of steps.
type Machine[M, S any, R comparable] struct {
	// Initial generates an M.
	Initial gopter.Gen
	New     func(M) S
	// Arguments generates the int64 that each step gets. Nil gives zeros.
	Arguments gopter.Gen
	Steps     []Step[M, S, R]
}

// Step is one operation of a [Machine].
type Step[M, S any, R comparable] struct {
	Name string
	// Allowed is the precondition, or nil if there is none.
	Allowed func(M) bool
	// Model must leave its argument intact, because shrinking reuses it.
	Model func(model M, argument int64) (next M, result R)
	Run   func(system S, argument int64) R
}

// state is the model after a step, and what that step should have returned.
type state[M any, R comparable] struct {
	Model M
	Want  R
}

// Check fails the test with the shortest diverging sequence that it finds.
func (m Machine[M, S, R]) Check(t *testing.T) {
	t.Helper()
	arguments := m.Arguments
	if arguments == nil {
		arguments = gen.Const(int64(0))
	}
	steps := make([]gopter.Gen, len(m.Steps))
	for i, step := range m.Steps {
		steps[i] = arguments.Map(step.command)
	}
	parameters := gopter.DefaultTestParametersWithSeed(seed)
	parameters.MinSuccessfulTests = 50
	properties := gopter.NewProperties(parameters)
	properties.Property("agrees with its model", commands.Prop(&commands.ProtoCommands{
		InitialStateGen:        m.Initial.Map(func(model M) state[M, R] { return state[M, R]{Model: model} }),
		NewSystemUnderTestFunc: func(s commands.State) commands.SystemUnderTest { return m.New(s.(state[M, R]).Model) },
		GenCommandFunc:         func(commands.State) gopter.Gen { return gen.OneGenOf(steps...) },
	}))
	properties.TestingRun(t, gopter.NewFormatedReporter(false, 120, t.Output()))
}

func (step Step[M, S, R]) command(argument int64) commands.Command {
	name := fmt.Sprintf("%s(%d)", step.Name, argument)
	return &commands.ProtoCommand{
		Name: name,
		PreConditionFunc: func(s commands.State) bool {
			return step.Allowed == nil || step.Allowed(s.(state[M, R]).Model)
		},
		RunFunc: func(system commands.SystemUnderTest) commands.Result { return step.Run(system.(S), argument) },
		NextStateFunc: func(s commands.State) commands.State {
			next, want := step.Model(s.(state[M, R]).Model, argument)
			return state[M, R]{next, want}
		},
		PostConditionFunc: func(s commands.State, got commands.Result) *gopter.PropResult {
			if want := s.(state[M, R]).Want; got.(R) != want {
				return gopter.NewPropResult(false, fmt.Sprintf("%s = %+v, want %+v", name, got, want))
			}
			return &gopter.PropResult{Status: gopter.PropTrue}
		},
	}
}
