package syntax

import (
	"strconv"
	"strings"
)

func (p *parser) finalState() {
	if p.is("regions") { // they matter only to models of GPUs
		p.takeLine()
		p.next()
	}
	if p.accept("locations") {
		for p.expect("["); p.until("]"); {
			if p.test.Shown = append(p.test.Shown, p.finalVariable()); !p.is("]") {
				p.expect(";")
			}
		}
	}
	p.test.Filter, p.test.Condition = &And{}, &And{}
	if p.accept("filter") {
		p.test.Filter = p.formula()
	}
	switch {
	case p.token.kind == endOfFile:
		return
	case p.accept("forall"):
	case p.accept("exists"):
		p.test.Quantifier = Exists
	case p.accept("~"), p.accept("not"):
		p.expect("exists")
		p.test.Quantifier = NotExists
	default:
		p.expected(`"exists", "~exists" or "forall"`)
	}
	p.test.Condition = p.formula()
	if p.accept(";"); p.token.kind != endOfFile {
		p.expected("the end of the file")
	}
}

func (p *parser) formula() Formula {
	operands := p.separated(`\/`, p.conjunction)
	if len(operands) == 1 {
		return operands[0]
	}
	return &Or{operands}
}

func (p *parser) conjunction() Formula {
	operands := p.separated(`/\`, p.implication)
	if len(operands) == 1 {
		return operands[0]
	}
	return &And{operands}
}

func (p *parser) separated(connective string, operand func() Formula) []Formula {
	operands := []Formula{operand()}
	for p.accept(connective) {
		operands = append(operands, operand())
	}
	return operands
}

// implication binds tighter than a conjunction, as it does in herd7.
func (p *parser) implication() Formula {
	defer p.unnest(p.depth)
	p.nest()
	premise := p.literal()
	if p.accept("=>") {
		return &Implies{premise, p.implication()}
	}
	return premise
}

func (p *parser) literal() Formula {
	switch {
	case p.accept("true"):
		p.countFinal()
		return &And{}
	case p.accept("false"):
		p.countFinal()
		return &Or{}
	case p.accept("~"), p.accept("not"):
		defer p.unnest(p.depth)
		p.nest()
		return &Not{p.literal()}
	case p.accept("("):
		defer p.expect(")")
		return p.formula()
	}
	left := p.finalVariable()
	if p.accept("!=") {
		return &Not{p.comparison(left)}
	}
	if !p.accept("==") {
		p.expect("=")
	}
	return p.comparison(left)
}

func (p *parser) comparison(left Variable) Formula {
	if p.is("[") || p.atRegister() {
		return &Same{left, p.finalVariable()}
	}
	return &Equals{left, p.value()}
}

func (p *parser) countFinal() {
	if p.final++; p.final > MaxFinal {
		p.fail(p.token.Position, "the locations, filter and condition may have at most %d terms", MaxFinal)
	}
}

func (p *parser) finalVariable() Variable {
	p.countFinal()
	at := p.token.Position
	v := p.variable()
	p.declare(at, v)
	return v
}

// variable reads x, [x], 0:r or P0:r.
func (p *parser) variable() Variable {
	defer p.refuseArray()
	if p.atRegister() {
		thread, _ := threadNumber(p.next())
		p.expect(":")
		return Variable{thread, p.name("a register").text}
	}
	if p.accept("[") {
		defer p.expect("]")
	}
	return Variable{InMemory, p.name("a location or a register").text}
}

func (p *parser) atRegister() bool {
	if _, numbered := threadNumber(p.token); !numbered {
		return false
	}
	ahead := p.scanner
	ahead.next()
	return ahead.is(":")
}

func threadNumber(t token) (int, bool) {
	thread, err := strconv.ParseUint(strings.TrimPrefix(t.text, "P"), 10, 31)
	return int(thread), err == nil
}
