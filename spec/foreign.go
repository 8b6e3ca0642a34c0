package spec

// Foreign is a family of resources that belong to other objects and only pass
// through this one, such as the items of a container. Like an abstract resource,
// each needs a release and an acquire to move.
type Foreign struct{ subject }

// Foreign declares such a family. The object starts with none of it.
func (a *Allocation) Foreign(name string) *Foreign { return &Foreign{subject{name: name, array: true}} }

// Of is the resource with a key. A postcondition that names it passes it out of
// the object.
func (f *Foreign) Of(key int64) Assertion { return f.member(key) }

func (f *Foreign) member(key int64) single {
	return single{kind: kindAbstract, of: &f.subject, span: one(key)}
}

// Admit gives the call a foreign resource. That the caller had it is taken on
// trust, or checked by the spec of the object that it belongs to. No earlier
// fence has released it.
func (s *Step) Admit(f *Foreign, key int64) { s.call.gain(new(f.member(key).atom()), now) }
