package syntax

import (
	"regexp"
	"strings"
)

// typeWord matches the words of integer types. They have no effect, as in herd7.
var typeWord = regexp.MustCompile(`^(const|volatile|restrict|register|_Atomic|signed|unsigned|_Bool|` +
	`(atomic_)?(bool|u?char|u?short|u?int|u?l?long|size_t|u?intptr_t|u?int(8|16|32|64)_t)|__u?int128(_t)?)$`)

func (p *parser) atType() bool { return p.token.kind == word && typeWord.MatchString(p.token.text) }

// skipType passes a type, and reports whether there was one.
func (p *parser) skipType() bool {
	found := p.atType()
	for p.atType() {
		if p.next().text == "_Atomic" && p.accept("(") {
			for p.atType() {
				p.next()
			}
			p.expect(")")
		}
	}
	if isLinux(p.token.text) && strings.HasSuffix(p.token.text, "_t") {
		p.refuseType()
	}
	return found
}

func (p *parser) refuseType() {
	if isLinux(p.token.text) {
		p.fail(p.token.Position, "Linux primitives are not supported, and %s is one", p.token)
	}
	p.expected("an integer type")
}

var linuxName = regexp.MustCompile(`^(READ_ONCE|WRITE_ONCE|(smp|s?rcu|spin|synchronize)_\w+|(cmp)?xchg\w*|barrier|` +
	`__(load|store|fence|xchg|cmpxchg|atomic_op\w*)|spinlock_t|atomic(64|_long)?_(t|(read|set|add|sub|inc|dec|xchg|cmpxchg)\w*)|` +
	`atomic_fetch_(inc\w*|dec\w*|\w+_(relaxed|acquire|release)))$`)

func isLinux(name string) bool { return linuxName.MatchString(name) }
