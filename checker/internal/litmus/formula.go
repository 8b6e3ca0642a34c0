package litmus

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fenced-go/fenced/checker/internal/litmus/syntax"
)

func appendVariables(list []syntax.Variable, formulas ...syntax.Formula) []syntax.Variable {
	for _, f := range formulas {
		switch f := f.(type) {
		case *syntax.Equals:
			list = append(list, f.Variable)
		case *syntax.Same:
			list = append(list, f.Left, f.Right)
		case *syntax.Not:
			list = appendVariables(list, f.Operand)
		case *syntax.And:
			list = appendVariables(list, f.Operands...)
		case *syntax.Or:
			list = appendVariables(list, f.Operands...)
		case *syntax.Implies:
			list = appendVariables(list, f.Premise, f.Conclusion)
		}
	}
	return list
}

func holds(f syntax.Formula, value func(syntax.Variable) int64) bool {
	switch f := f.(type) {
	case *syntax.Equals:
		return value(f.Variable) == f.Value
	case *syntax.Same:
		return value(f.Left) == value(f.Right)
	case *syntax.Not:
		return !holds(f.Operand, value)
	case *syntax.And:
		return !slices.ContainsFunc(f.Operands, func(f syntax.Formula) bool { return !holds(f, value) })
	case *syntax.Or:
		return slices.ContainsFunc(f.Operands, func(f syntax.Formula) bool { return holds(f, value) })
	}
	implication := f.(*syntax.Implies)
	return !holds(implication.Premise, value) || holds(implication.Conclusion, value)
}

const (
	and     = ` /\ `
	or      = ` \/ `
	implies = ` => `
)

// formulaText has herd7's parentheses. above is the connective around f, if any.
func formulaText(f syntax.Formula, above string) string {
	switch f := f.(type) {
	case *syntax.Equals:
		return fmt.Sprintf("%s=%d", variableText(f.Variable), f.Value)
	case *syntax.Same:
		return variableText(f.Left) + "=" + variableText(f.Right)
	case *syntax.Not:
		return "not (" + formulaText(f.Operand, "") + ")"
	case *syntax.And:
		return connect(f.Operands, and, above, "true")
	case *syntax.Or:
		return connect(f.Operands, or, above, "false")
	}
	implication := f.(*syntax.Implies)
	return connect([]syntax.Formula{implication.Premise, implication.Conclusion}, implies, above, "")
}

func connect(operands []syntax.Formula, connective, above, empty string) string {
	if len(operands) == 0 {
		return empty
	}
	parts := make([]string, len(operands))
	for i, operand := range operands {
		parts[i] = formulaText(operand, connective)
	}
	text := strings.Join(parts, connective)
	if above == "" || above == connective || above == or && connective == and {
		return text
	}
	return "(" + text + ")"
}

func variableText(v syntax.Variable) string {
	if v.Thread == syntax.InMemory {
		return "[" + v.Name + "]"
	}
	return fmt.Sprintf("%d:%s", v.Thread, v.Name)
}
