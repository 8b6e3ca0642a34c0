package spec

import "github.com/fenced-go/fenced/internal/logic"

// spentRemembered bounds the memory that goes to saying where a handle was
// given up. An older misuse is still found, but without that line.
const spentRemembered = 64

// spentLog holds the latest instances that calls took and did not give back.
type spentLog struct {
	entries []spending
	next    int
}

type spending struct {
	name instanceName
	by   Origin
}

func (l *spentLog) add(name instanceName, by Origin) {
	if len(l.entries) < spentRemembered {
		l.entries = append(l.entries, spending{name, by})
		return
	}
	l.entries[l.next] = spending{name, by}
	l.next = (l.next + 1) % spentRemembered
}

func (l *spentLog) lastUse(name instanceName) []logic.Step {
	for age := 1; age <= len(l.entries); age++ {
		if entry := l.entries[(l.next-age+len(l.entries))%len(l.entries)]; entry.name == name {
			return []logic.Step{entry.by.step(", which gave up " + name.String())}
		}
	}
	return nil
}
