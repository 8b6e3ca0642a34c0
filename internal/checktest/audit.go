package checktest

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/internal/audit"
)

const module = "github.com/fenced-go/fenced/"

// Audit holds the package in the working directory, named by its path in the
// module, to this: each order in its source is reached by a scenario that is not
// large, and stays or is needed to prevent real harm.
func Audit(t *testing.T, name string, scenarios []Scenario) {
	t.Helper()
	AuditFiles(t, name, scenarios, func(string) bool { return true })
}

// AuditFiles is Audit for one of several structures in a package. The scenarios
// need to reach only the files whose names it includes.
func AuditFiles(t *testing.T, name string, scenarios []Scenario, includes func(file string) bool) {
	t.Helper()
	table := checker.Audit(t, func(t testing.TB) {
		for _, s := range scenarios {
			if !s.Large {
				s.explore(t)
			}
		}
	}, checker.InPackages(module+name))
	for _, row := range table.Orders {
		if row.Result == audit.Needed && audit.IsProofStep(row.Reason) {
			t.Errorf("only the proof needs this order; add a scenario that does:\n%v", row)
		}
	}
	missed, err := unaudited(".", table.Orders)
	if err != nil {
		t.Fatal(err)
	}
	for _, order := range missed {
		if file, _, _ := strings.Cut(order, ":"); includes(file) {
			t.Errorf("%s is not audited: no scenario reaches it", order)
		}
	}
}

var strongOrders = []string{"Acquire", "Release", "AcqRel", "SeqCst"}

// unaudited returns the mentions of an order that no row accounts for, in the
// files of a directory that are not tests, whatever their build tags.
func unaudited(directory string, rows []checker.AuditedOrder) (missed []string, err error) {
	paths, err := filepath.Glob(filepath.Join(directory, "*.go"))
	if err != nil {
		return nil, err
	}
	s := source{positions: token.NewFileSet(), functions: map[string][]ast.Node{}}
	var files []*ast.File
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(s.positions, path, nil, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
		for _, declaration := range file.Decls {
			if f, is := declaration.(*ast.FuncDecl); is && takesOrder(f) {
				s.functions[f.Name.Name] = append(s.functions[f.Name.Name], f)
			}
		}
	}
	for _, file := range files {
		ast.PreorderStack(file, nil, func(node ast.Node, parents []ast.Node) bool {
			if order := memName(node); slices.Contains(strongOrders, order) && !s.reached(parents[len(parents)-1], order, rows) {
				missed = append(missed, fmt.Sprintf("%v: mem.%s", s.positions.Position(node.Pos()), order))
			}
			return true
		})
	}
	return missed, nil
}

type source struct {
	positions *token.FileSet
	// functions has those that take an order, by name.
	functions map[string][]ast.Node
}

// reached reports whether a row has the order that a call is given: at the call,
// or in the function that it passes the order on to.
func (s *source) reached(parent ast.Node, order string, rows []checker.AuditedOrder) bool {
	call, isCall := parent.(*ast.CallExpr)
	if !isCall {
		return false
	}
	places := []ast.Node{call}
	switch callee := call.Fun.(type) {
	case *ast.SelectorExpr:
		places = append(places, s.functions[callee.Sel.Name]...)
	case *ast.Ident:
		places = append(places, s.functions[callee.Name]...)
	}
	return slices.ContainsFunc(places, func(place ast.Node) bool {
		start, end := s.positions.Position(place.Pos()), s.positions.Position(place.End())
		return slices.ContainsFunc(rows, func(row checker.AuditedOrder) bool {
			return row.Order == order && filepath.Base(row.File) == filepath.Base(start.Filename) &&
				start.Line <= int(row.Line) && int(row.Line) <= end.Line
		})
	})
}

func takesOrder(f *ast.FuncDecl) bool {
	return slices.ContainsFunc(f.Type.Params.List, func(p *ast.Field) bool { return strings.HasSuffix(memName(p.Type), "Order") })
}

// memName returns X for the expression mem.X, and otherwise "".
func memName(node ast.Node) string {
	if selector, is := node.(*ast.SelectorExpr); is {
		if qualifier, is := selector.X.(*ast.Ident); is && qualifier.Name == "mem" {
			return selector.Sel.Name
		}
	}
	return ""
}
