package syntax

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	word
	number
	symbol
)

type token struct {
	Position
	kind tokenKind
	text string
}

// String quotes the token for a message.
func (t token) String() string {
	if t.kind == endOfFile {
		return "the end of the file"
	}
	return strconv.Quote(t.text)
}

// symbols has each before its prefixes.
var symbols = strings.Fields(`<<= >>= /\ \/ => == != <= >= << >> && || ++ -- += -= *= /= %= &= |= ^= ->
	( ) { } [ ] ; : , = < > + - * / % & | ^ ~ ! ? . #`)

// scanner cuts text into tokens. After the first error it gives only the end of
// the file, which ends every loop of the parser.
type scanner struct {
	rest string
	at   Position // of rest
	// inCode says that "(*" may be the start of an expression.
	inCode bool
	token  token
	err    error
}

func (s *scanner) fail(at Position, format string, args ...any) {
	if s.err == nil {
		s.err = Errorf(at, format, args...)
	}
	s.rest, s.token = "", token{Position: at}
}

func (s *scanner) take(bytes int) string {
	text := s.rest[:bytes]
	s.rest = s.rest[bytes:]
	for _, c := range text {
		if s.at.Column++; c == '\n' {
			s.at = Position{s.at.Line + 1, 1}
		}
	}
	return text
}

func (s *scanner) takeWhile(wanted func(rune) bool) string {
	return s.take(len(s.rest) - len(strings.TrimLeftFunc(s.rest, wanted)))
}

func (s *scanner) takeLine() string { return s.takeWhile(func(c rune) bool { return c != '\n' }) }

func isSpace(c rune) bool { return c == ' ' || c >= '\t' && c <= '\r' }
func isDigit(c rune) bool { return c >= '0' && c <= '9' }
func inWord(c rune) bool {
	return isDigit(c) || c == '_' || c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z'
}

func (s *scanner) skipSpace() {
	for {
		s.takeWhile(isSpace)
		switch {
		case strings.HasPrefix(s.rest, "//"):
			s.takeLine()
		case strings.HasPrefix(s.rest, "/*"):
			s.skipComment("", "*/")
		case strings.HasPrefix(s.rest, "(*") && (!s.inCode || s.commentInCode()):
			s.skipComment("(*", "*)")
		default:
			return
		}
	}
}

// commentInCode tells "(* text *)" between statements from "if (*x)".
func (s *scanner) commentInCode() bool {
	between := s.token.text == ";" || s.token.text == "{" || s.token.text == "}"
	return between && len(s.rest) > 2 && (isSpace(rune(s.rest[2])) || s.rest[2] == '*')
}

// skipComment passes a comment, in which nested, unless it is empty, opens another.
func (s *scanner) skipComment(nested, closer string) {
	depth := 1
	for i := 2; i+2 <= len(s.rest); i++ {
		switch s.rest[i : i+2] {
		case nested:
			depth++
			i++
		case closer:
			i++
			if depth--; depth == 0 {
				s.take(i + 1)
				return
			}
		}
	}
	s.fail(s.at, "this comment has no %q", closer)
}

// next returns the current token and moves on.
func (s *scanner) next() token {
	current := s.token
	s.skipSpace()
	s.token = s.scan()
	return current
}

func (s *scanner) scan() token {
	at := s.at
	if s.rest == "" {
		return token{Position: at}
	}
	c, size := utf8.DecodeRuneInString(s.rest)
	if inWord(c) {
		t := token{at, word, s.takeWhile(inWord)}
		if isDigit(c) {
			t.kind = number
		}
		if len(t.text) <= MaxName {
			return t
		}
		s.fail(at, "a name or number may have at most %d characters", MaxName)
		return s.token
	}
	for _, text := range symbols {
		if strings.HasPrefix(s.rest, text) {
			return token{at, symbol, s.take(len(text))}
		}
	}
	s.fail(at, "unexpected character %+q", s.rest[:size])
	return s.token
}

func (s *scanner) is(text string) bool { return s.token.text == text }

func (s *scanner) accept(text string) bool {
	found := s.is(text)
	if found {
		s.next()
	}
	return found
}

func (s *scanner) expect(text string) {
	if !s.accept(text) {
		s.expected(strconv.Quote(text))
	}
}

func (s *scanner) expected(what string) {
	s.fail(s.token.Position, "expected %s, found %s", what, s.token)
}

// until reports whether a list goes on, and otherwise passes its closer.
func (s *scanner) until(closer string) bool {
	if s.token.kind == endOfFile {
		s.expect(closer)
		return false
	}
	return !s.accept(closer)
}

func (s *scanner) name(what string) token {
	if s.token.kind != word {
		s.expected(what)
	}
	return s.next()
}
