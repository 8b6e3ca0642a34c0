package syntax

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fenced-go/fenced/internal/textfile"
)

// The limits on a test.
const (
	MaxBytes   = 1 << 20
	MaxThreads = 256
	// MaxAccesses counts the loads, stores, updates and fences in the text.
	MaxAccesses = 4096
	// MaxFinal counts the variables and truth values in the text after the threads.
	MaxFinal = 4096
	// MaxDepth bounds the nesting of statements, expressions and formulas.
	MaxDepth = 200
	MaxName  = 255
)

type parser struct {
	scanner
	test                   *Test
	depth, accesses, final int
	// registers are the initial values, which come before their threads.
	registers []initialRegister

	thread     *Thread           // the one being read
	parameters []map[string]bool // by thread
}

type initialRegister struct {
	Position
	Variable
	value int64
}

// Parse reads a test. A fault in its text is an [*Error].
func Parse(file io.Reader) (*Test, error) {
	decoded, err := textfile.Open(file)
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(io.LimitReader(decoded, MaxBytes+1))
	if err != nil {
		return nil, err
	}
	if len(text) > MaxBytes {
		return nil, fmt.Errorf("a litmus test may have at most %d bytes", MaxBytes)
	}
	p := &parser{test: &Test{Memory: map[string]int64{}}}
	p.rest, p.at = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(text)), Position{1, 1}
	p.title()
	p.information()
	p.initialState()
	p.threads()
	p.finalState()
	if p.err != nil {
		return nil, p.err
	}
	return p.test, nil
}

func (p *parser) title() {
	p.skipSpace()
	if p.token = p.scan(); !p.is("C") {
		p.expected(`"C" and the test's name (only tests in C are supported)`)
	}
	gap := p.takeWhile(func(c rune) bool { return c != '\n' && isSpace(c) })
	at := p.at
	name := p.takeWhile(func(c rune) bool { return !isSpace(c) })
	switch {
	case gap == "" || name == "":
		p.fail(at, `expected a space and the test's name after "C"`)
	case utf8.RuneCountInString(name) > MaxName:
		p.fail(at, "a name may have at most %d characters", MaxName)
	case !utf8.ValidString(name) || strings.ContainsFunc(name, func(c rune) bool { return !unicode.IsPrint(c) }):
		p.fail(at, "the name %+q has a character that cannot be printed", name)
	}
	// herd7 drops the extension too.
	if p.test.Name = strings.TrimSuffix(name, ".litmus"); p.test.Name == "" {
		p.test.Name = name
	}
}

// information reads what lies between the name and the initial state: another
// name in parentheses, a quoted description, and lines of the form key=value.
func (p *parser) information() {
	for p.skipSpace(); p.rest != "" && p.rest[0] != '{'; p.skipSpace() {
		at := p.at
		if closer := map[byte]string{'"': `"`, '(': ")"}[p.rest[0]]; closer != "" {
			length := strings.Index(p.rest[1:], closer)
			if length < 0 {
				p.fail(at, "this description has no closing %s", closer)
				return
			}
			p.take(length + 2)
			continue
		}
		found, _, _ := strings.Cut(p.rest, "\n")
		key := p.takeWhile(func(c rune) bool { return inWord(c) || c == '-' || c == '.' })
		p.takeWhile(func(c rune) bool { return c == ' ' || c == '\t' })
		if key == "" || !strings.HasPrefix(p.rest, "=") {
			p.fail(at, `expected the initial state, which starts with "{", or a line key=value; found %+.20q`, found)
			return
		}
		if value := p.takeLine()[1:]; strings.EqualFold(key, "variant") {
			p.variants(at, value)
		}
	}
	p.next()
}

// variants refuses those it does not know, since they change herd7's answer.
func (p *parser) variants(at Position, list string) {
	for _, comment := range []string{"//", "(*", "/*"} {
		list, _, _ = strings.Cut(list, comment)
	}
	for variant := range strings.FieldsFuncSeq(list, func(c rune) bool { return c == ',' || isSpace(c) }) {
		if !strings.EqualFold(variant, "S128") {
			p.fail(at, "the variant %+.40q is not supported", variant)
		}
		p.test.Wide = true
	}
}

func (p *parser) initialState() {
	p.expect("{")
	seen := map[Variable]bool{}
	for p.until("}") {
		if p.accept(";") {
			continue
		}
		p.skipType()
		p.refusePointer(p.is("*"))
		at := p.token.Position
		variable, value := p.variable(), int64(0)
		if p.accept("=") {
			value = p.initialValue()
		}
		if seen[variable] {
			p.fail(at, "%s has an initial value already", variable.Name)
		}
		seen[variable] = true
		if variable.Thread == InMemory {
			p.test.Memory[variable.Name] = value
		} else {
			p.registers = append(p.registers, initialRegister{at, variable, value})
		}
		if !p.is("}") {
			p.expect(";")
		}
	}
}

func (p *parser) initialValue() int64 {
	if p.accept("ATOMIC_VAR_INIT") || p.accept("ATOMIC_INIT") {
		p.expect("(")
		defer p.expect(")")
	}
	return p.value()
}

func (p *parser) value() int64 {
	p.refusePointer(p.token.kind == word || p.is("&"))
	if p.accept("-") {
		return p.integer("-")
	}
	return p.integer("")
}

func (p *parser) integer(sign string) int64 {
	if p.token.kind != number {
		p.expected("an integer")
	}
	t := p.next()
	base := 10
	digits, hexadecimal := strings.CutPrefix(strings.ToLower(t.text), "0x")
	if hexadecimal {
		base = 16
	}
	value, err := strconv.ParseInt(sign+digits, base, 64)
	switch {
	case digits == "" || strings.Trim(digits, "0123456789abcdef"[:base]) != "":
		p.fail(t.Position, "%s is not a decimal or hexadecimal integer", t)
	case !hexadecimal && value != 0 && digits[0] == '0':
		p.fail(t.Position, "%s is octal in C but decimal to herd7; drop the leading zero", t)
	case err != nil:
		p.fail(t.Position, "values past 64 bits are not supported")
	case !p.test.Wide && value != int64(int32(value)):
		p.fail(t.Position, "%s%s does not fit in 32 bits; the line Variant=S128 allows 64", sign, t.text)
	}
	return value
}

func (p *parser) refusePointer(found bool) {
	if found {
		p.fail(p.token.Position, "pointers as values are not supported, and %s makes one", p.token)
	}
}

func (p *parser) threads() {
	for p.is("P" + strconv.Itoa(len(p.test.Threads))) {
		if len(p.test.Threads) == MaxThreads {
			p.fail(p.token.Position, "a test may have at most %d threads", MaxThreads)
		}
		p.function()
	}
	if _, numbered := threadNumber(p.token); numbered || len(p.test.Threads) == 0 {
		p.expected("thread P" + strconv.Itoa(len(p.test.Threads)))
	}
	for _, r := range p.registers {
		if p.declare(r.Position, r.Variable); p.err == nil {
			p.test.Threads[r.Thread].Registers[r.Name] = r.value
		}
	}
}

func (p *parser) function() {
	p.thread = &Thread{Position: p.next().Position, Registers: map[string]int64{}}
	for _, r := range p.registers {
		if r.Thread == len(p.test.Threads) {
			p.thread.Registers[r.Name] = r.value
		}
	}
	parameters := map[string]bool{}
	p.parameters = append(p.parameters, parameters)
	p.expect("(")
	for p.accept("void"); p.until(")"); {
		if len(parameters) > 0 {
			p.expect(",")
		}
		if !p.skipType() && !p.is("*") {
			p.refuseType()
		}
		p.expect("*")
		p.skipType()
		p.refusePointer(p.is("*"))
		name := p.name("a location")
		parameters[name.text] = true
		p.declare(name.Position, Variable{InMemory, name.text})
	}
	p.inCode = true
	p.expect("{")
	for !p.is("}") && p.token.kind != endOfFile {
		p.thread.Body = p.statement(p.thread.Body)
	}
	p.inCode = false
	p.expect("}")
	p.test.Threads = append(p.test.Threads, *p.thread)
}

// declare gives a variable the initial value 0, unless it has one.
func (p *parser) declare(at Position, v Variable) {
	switch {
	case v.Thread == InMemory:
		p.test.Memory[v.Name] += 0
	case v.Thread >= len(p.test.Threads):
		p.fail(at, "there is no thread P%d", v.Thread)
	case p.parameters[v.Thread][v.Name]:
		p.fail(at, "pointers as values are not supported, and %d:%s is one", v.Thread, v.Name)
	default:
		p.test.Threads[v.Thread].Registers[v.Name] += 0
	}
}

// nest goes one level down, until a deferred unnest.
func (p *parser) nest() {
	if p.depth++; p.depth > MaxDepth {
		p.fail(p.token.Position, "a test may nest at most %d deep", MaxDepth)
	}
}

func (p *parser) unnest(depth int) { p.depth = depth }
