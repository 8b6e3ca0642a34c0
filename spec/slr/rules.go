package slr

import (
	"fmt"
	"slices"
)

// parcel is what a release store leaves with its message.
type parcel struct {
	view  messages
	parts map[*invariant]resources
}

// load applies r-rlx or r-acq, and their starred forms.
func (r *run) load(t *runner, a Access) *Error {
	m, rule := a.message(), a.Kind.rule()
	fail := func(rule, needed string) *Error { return t.fail(rule, needed, t.held.String()) }
	own, seen := t.held.shares[m.location], t.view.latest(m.location)
	switch {
	case len(t.held.observations(m.location)) == 0:
		return fail(rule, fmt.Sprintf("O(%s, _, _)", m.location))
	case r.stores[m] == 0 && !r.initial.has(m):
		return fail(rule, fmt.Sprintf("a write of %s to %s", m.pair(), m.location))
	case m.time < seen.time:
		return fail(rule, fmt.Sprintf("a timestamp of at least %d, after %v", seen.time, seen))
	case own.whole() && m != own.writes.latest(m.location):
		return fail(rule+"*", fmt.Sprintf("a read of the latest write, %s", own.writes.latest(m.location).pair()))
	}
	t.view, t.held.observed = t.view.with(m), t.held.observed.with(m)
	if a.Kind == LoadAcquire {
		r.receive(t, m)
	}
	// Only here can an observation and a whole permission first meet in a thread.
	if m, found := t.held.unwritten(); found {
		return fail("Reads-from-Write", fmt.Sprintf("%s among the writes to %s", m.pair(), m.location))
	}
	return nil
}

func (r *run) receive(t *runner, m message) {
	sent := r.released[m]
	t.view = t.view.with(sent.view...)
	for _, part := range r.invariantsOf(m.location) {
		received, held := t.held.acquires[part]
		if held && !slices.Contains(received, m.value) {
			t.held = t.held.join(sent.parts[part])
			t.held.acquires[part] = append(slices.Clip(received), m.value)
		}
	}
}

// store applies w-rlx or w-rel.
func (r *run) store(t *runner, a Access) *Error {
	m, rule := a.message(), a.Kind.rule()
	fail := func(rule, needed string) *Error { return t.fail(rule, needed, t.held.String()) }
	if len(r.invariantsOf(m.location)) > 0 && !t.held.releases[m.location] {
		return fail(rule, Rel(m.location).String())
	}
	// φ(v) goes first, since the rule needs a W that is separate from it.
	parts, failure := r.send(t, a)
	if failure != nil {
		return failure
	}
	own, allowed := t.held.shares[m.location]
	seen := t.view.latest(m.location)
	switch {
	case !allowed:
		return fail(rule, fmt.Sprintf("W^π(%s, _)", m.location))
	case len(t.held.observations(m.location)) == 0:
		return fail(rule, fmt.Sprintf("O(%s, _, _)", m.location))
	case m.time <= seen.time:
		return fail(rule, fmt.Sprintf("a timestamp above %d, after %v", seen.time, seen))
	case slices.ContainsFunc(r.made.at(m.location), func(other message) bool { return other.time == m.time }):
		return fail("Different-Writes", fmt.Sprintf("no other write to %s at timestamp %d", m.location, m.time))
	}
	own.writes, own.unlisted = own.writes.with(m), own.unlisted.with(m)
	t.held.shares = union(t.held.shares, map[string]share{m.location: own})
	t.view, r.made = t.view.with(m), r.made.with(m)
	if a.Kind == StoreRelease {
		r.released[m] = parcel{t.view, parts}
	}
	return nil
}

// send takes each part of φ(v) from t.
func (r *run) send(t *runner, a Access) (parts map[*invariant]resources, failure *Error) {
	from := &t.held
	if a.Kind == Store {
		from = &resources{} // it does not synchronize, so φ(v) must be pure
	}
	parts = map[*invariant]resources{}
	for _, part := range r.invariantsOf(a.Location) {
		if parts[part], *from, failure = r.take(t.place, a.Kind.rule(), part.phi(a.Value), *from); failure != nil {
			return nil, failure
		}
	}
	return parts, nil
}
