package syntax

import (
	"strings"

	"github.com/fenced-go/fenced/internal/event"
)

// unsupported names what a word starts.
var unsupported = map[string]string{
	"while": "loops", "for": "loops", "do": "loops", "break": "loops", "continue": "loops",
	"goto": "jumps", "return": "jumps", "switch": "switch statements",
	"struct": "structures", "#": "preprocessor lines",
}

// statement appends the statements that the next one stands for.
func (p *parser) statement(list []Statement) []Statement {
	defer p.unnest(p.depth)
	p.nest()
	at := p.token.Position
	switch {
	case p.accept(";"):
		return list
	case p.accept("{"):
		for p.until("}") {
			list = p.statement(list)
		}
		return list
	case p.accept("if"):
		p.expect("(")
		branch := &If{Position: at, Condition: p.expression()}
		p.expect(")")
		if branch.Then = p.statement(nil); p.accept("else") {
			branch.Else = p.statement(nil)
		}
		return append(list, branch)
	case unsupported[p.token.text] != "":
		p.fail(at, "%s are not supported, and %s belongs to one", unsupported[p.token.text], p.token)
	case p.skipType():
		for list = p.declaration(list); p.accept(","); {
			list = p.declaration(list)
		}
	default:
		list = append(list, p.simpleStatement())
	}
	p.expect(";")
	return list
}

func (p *parser) declaration(list []Statement) []Statement {
	p.refusePointer(p.is("*") || p.isParameter())
	name := p.name("a register")
	p.refuseArray()
	p.thread.Registers[name.text] += 0
	if p.accept("=") {
		return append(list, &Assign{name.Position, name.text, p.expression()})
	}
	return list
}

func (p *parser) simpleStatement() Statement {
	at := p.token.Position
	switch name, explicit := strings.CutSuffix(p.token.text, "_explicit"); {
	case name == "atomic_store":
		p.openCall()
		store := &Store{Position: at, Location: p.location()}
		p.expect(",")
		store.Value, store.Order = p.expression(), p.orderArgument(explicit)
		p.expect(")")
		return store
	case p.is("atomic_thread_fence"):
		p.openCall()
		defer p.expect(")")
		return &Fence{at, p.order()}
	case p.token.kind == word && !p.isParameter() && p.assignedNext():
		// herd7 needs no declaration.
		p.thread.Registers[p.token.text] += 0
	}
	target := p.expression()
	switch target := target.(type) {
	case *Register:
		if value := p.assigned(target); value != nil {
			return &Assign{at, target.Name, value}
		}
	case *Load:
		if target.Order != event.Plain {
			break
		}
		if value := p.assigned(target); value != nil {
			return &Store{at, target.Location, value, event.Plain}
		}
	}
	return &Discard{at, target}
}

// assignedNext reports whether "=" follows the current token.
func (p *parser) assignedNext() bool {
	ahead := p.scanner
	ahead.next()
	return ahead.is("=")
}

// assigned reads the rest of an assignment, if there is one, and returns the new value.
func (p *parser) assigned(target Expression) Expression {
	t := p.token
	if p.accept("=") {
		return p.expression()
	}
	if _, isRegister := target.(*Register); isRegister && (p.accept("++") || p.accept("--")) {
		return p.binary(t.Position, binaryOperators[t.text[:1]].Operator, target, &Constant{t.Position, 1})
	}
	text, compound := strings.CutSuffix(t.text, "=")
	if op, found := binaryOperators[text]; compound && found {
		p.next()
		return p.binary(t.Position, op.Operator, target, p.expression())
	}
	return nil
}
