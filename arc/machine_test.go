package arc

import (
	"slices"
	"testing"

	"github.com/leanovate/gopter/gen"

	"github.com/fenced-go/fenced/internal/expect"
)

// life is one value from its first owner to its last. Both numbers count up from 1.
type life struct{ number, value int }

// references is the model: the life that each handle, and the slot, refers to.
type references struct {
	strong, weak  []life
	slot          life
	lives, values int
	ended         int // the sum of the values that were released or taken out
}

func (m *references) counts(l life) (counts [2]int) {
	for i, list := range [][]life{m.strong, m.weak} {
		for _, other := range append(slices.Clip(list), m.slot) {
			if other == l {
				counts[i]++
			}
		}
	}
	return counts
}

func (m *references) newValue() life {
	m.lives++
	m.values++
	return life{m.lives, m.values}
}

// lost ends a life if the owner that it has just lost was the last.
func (m *references) lost(l life) bool {
	last := l != life{} && m.counts(l)[0] == 0
	if last {
		m.ended += l.value
	}
	return last
}

type system struct {
	strong        []Arc[int]
	weak          []Weak[int]
	slot          Slot[int]
	values, ended int
}

func (s *system) newValue(int) int { s.values++; return s.values }

func (s *system) end(value int) { s.ended += value }

func (s *system) keep(a Arc[int], ok bool) outcome {
	if !ok {
		return outcome{}
	}
	s.strong = append(s.strong, a)
	return outcome{ok: true, value: a.Get()}
}

func (m *references) keep(l life, ok bool) outcome {
	if !ok {
		return outcome{}
	}
	m.strong = append(m.strong, l)
	return outcome{ok: true, value: l.value}
}

type outcome struct {
	ok           bool
	value, ended int
	counts       [2]int
}

func at[T any](list []T, pick int) *T { return &list[pick%len(list)] }

func pull[T any](list *[]T, pick int) T {
	i := pick % len(*list)
	item := (*list)[i]
	*list = slices.Delete(*list, i, i+1)
	return item
}

type step = expect.Step[references, *system, outcome]

// needing returns a step for when there are that many handles of each kind.
func needing(strong, weak int, name string, model func(*references, int) outcome, run func(*system, int) outcome) step {
	return step{
		Name:    name,
		Allowed: func(m references) bool { return len(m.strong) >= strong && len(m.weak) >= weak },
		Model: func(m references, pick int64) (references, outcome) {
			m.strong, m.weak = slices.Clone(m.strong), slices.Clone(m.weak)
			result := model(&m, int(pick))
			result.ended = m.ended
			return m, result
		},
		Run: func(s *system, pick int64) outcome {
			result := run(s, int(pick))
			result.ended = s.ended
			return result
		},
	}
}

var ownerSteps = []step{
	needing(0, 0, "New",
		func(m *references, _ int) outcome { return m.keep(m.newValue(), true) },
		func(s *system, _ int) outcome { return s.keep(New(s.newValue(0), s.end), true) }),
	needing(1, 0, "Clone",
		func(m *references, i int) outcome { return m.keep(*at(m.strong, i), true) },
		func(s *system, i int) outcome { return s.keep(at(s.strong, i).Clone(), true) }),
	needing(1, 0, "Drop",
		func(m *references, i int) outcome { return outcome{ok: m.lost(pull(&m.strong, i))} },
		func(s *system, i int) outcome { return outcome{ok: new(pull(&s.strong, i)).Drop()} }),
	needing(1, 0, "Get, Counts and Same",
		func(m *references, i int) outcome {
			l := *at(m.strong, i)
			return outcome{ok: l == m.strong[0], value: l.value, counts: m.counts(l)}
		},
		func(s *system, i int) outcome {
			a := *at(s.strong, i)
			return outcome{ok: a.Same(s.strong[0]), value: a.Get(), counts: counts(a)}
		}),
}

var uniqueSteps = []step{
	needing(1, 0, "Unique",
		func(m *references, i int) outcome { return outcome{ok: m.counts(*at(m.strong, i)) == [2]int{1, 0}} },
		func(s *system, i int) outcome { return outcome{ok: at(s.strong, i).Unique()} }),
	needing(1, 0, "TryUpdate",
		func(m *references, i int) outcome {
			l := at(m.strong, i)
			unique := m.counts(*l) == [2]int{1, 0}
			if unique {
				m.ended += l.value
				*l = m.newValue()
			}
			return outcome{ok: unique, value: l.value}
		},
		func(s *system, i int) outcome {
			a := at(s.strong, i)
			return outcome{ok: a.TryUpdate(func(v int) int { s.end(v); return s.newValue(v) }), value: a.Get()}
		}),
	needing(1, 0, "MakeUnique",
		func(m *references, i int) outcome {
			l := at(m.strong, i)
			if m.counts(*l)[0] > 1 {
				*l = m.newValue()
			} else {
				m.lives++
				l.number = m.lives
			}
			return outcome{ok: true, value: l.value}
		},
		func(s *system, i int) outcome {
			a := at(s.strong, i)
			a.MakeUnique(s.newValue)
			return outcome{ok: a.Unique(), value: a.Get()}
		}),
	needing(1, 0, "TryUnwrap",
		func(m *references, i int) outcome {
			return outcome{ok: m.counts(*at(m.strong, i))[0] == 1 && m.lost(pull(&m.strong, i))}
		},
		func(s *system, i int) outcome {
			value, ok := at(s.strong, i).TryUnwrap()
			if s.end(value); ok {
				pull(&s.strong, i)
			}
			return outcome{ok: ok}
		}),
	needing(1, 0, "IntoInner",
		func(m *references, i int) outcome { return outcome{ok: m.lost(pull(&m.strong, i))} },
		func(s *system, i int) outcome {
			value, last := new(pull(&s.strong, i)).IntoInner()
			s.end(value)
			return outcome{ok: last}
		}),
}

var weakSteps = []step{
	needing(1, 0, "Downgrade",
		func(m *references, i int) outcome { m.weak = append(m.weak, *at(m.strong, i)); return outcome{} },
		func(s *system, i int) outcome { s.weak = append(s.weak, at(s.strong, i).Downgrade()); return outcome{} }),
	needing(0, 1, "Upgrade",
		func(m *references, i int) outcome { return m.keep(*at(m.weak, i), m.counts(*at(m.weak, i))[0] > 0) },
		func(s *system, i int) outcome { return s.keep(at(s.weak, i).Upgrade()) }),
	needing(0, 1, "Weak.Clone, Counts and Same",
		func(m *references, i int) outcome {
			l := *at(m.weak, i)
			m.weak = append(m.weak, l)
			return outcome{ok: l == m.weak[0], counts: m.counts(l)}
		},
		func(s *system, i int) outcome {
			w := at(s.weak, i).Clone()
			s.weak = append(s.weak, w)
			return outcome{ok: w.Same(s.weak[0]), counts: counts(w)}
		}),
	needing(0, 1, "Weak.Drop",
		func(m *references, i int) outcome { pull(&m.weak, i); return outcome{} },
		func(s *system, i int) outcome { new(pull(&s.weak, i)).Drop(); return outcome{} }),
}

func (m *references) swap(next life) (old life, ok bool) {
	old, m.slot = m.slot, next
	return old, old != life{}
}

var slotSteps = []step{
	needing(0, 0, "Load",
		func(m *references, _ int) outcome { return m.keep(m.slot, m.slot != life{}) },
		func(s *system, _ int) outcome { return s.keep(s.slot.Load()) }),
	needing(0, 0, "Take",
		func(m *references, _ int) outcome { return m.keep(m.swap(life{})) },
		func(s *system, _ int) outcome { return s.keep(s.slot.Take()) }),
	needing(1, 0, "Swap",
		func(m *references, i int) outcome { return m.keep(m.swap(pull(&m.strong, i))) },
		func(s *system, i int) outcome { return s.keep(s.slot.Swap(pull(&s.strong, i))) }),
	needing(1, 0, "Store",
		func(m *references, i int) outcome {
			old, _ := m.swap(pull(&m.strong, i))
			m.lost(old)
			return outcome{}
		},
		func(s *system, i int) outcome { s.slot.Store(pull(&s.strong, i)); return outcome{} }),
	needing(1, 0, "CompareAndSwap",
		func(m *references, i int) outcome {
			spare := pull(&m.strong, i)
			swapped := m.slot == *at(append(slices.Clip(m.strong), life{}), i/10)
			if swapped {
				spare, _ = m.swap(spare)
			}
			m.lost(spare)
			return outcome{ok: swapped}
		},
		func(s *system, i int) outcome {
			next := pull(&s.strong, i)
			return outcome{ok: s.slot.CompareAndSwap(*at(append(slices.Clip(s.strong), Arc[int]{}), i/10), next)}
		}),
}

func TestAgainstModel(t *testing.T) {
	var systems []*system
	expect.Machine[references, *system, outcome]{
		Initial: gen.Const(references{}),
		New: func(references) *system {
			systems = append(systems, new(system))
			return systems[len(systems)-1]
		},
		Arguments: gen.Int64Range(0, 99),
		Steps:     slices.Concat(ownerSteps, ownerSteps, uniqueSteps, weakSteps, slotSteps),
	}.Check(t)

	for _, s := range systems {
		drain(&s.slot)
		for i := range s.strong {
			s.strong[i].Drop()
		}
		for i := range s.weak {
			s.weak[i].Drop()
		}
		expect.Equal(t, "sum of the values that have ended", s.ended, s.values*(s.values+1)/2)
	}
}

// stock is the model of a pool. Which idle value Get returns is left open.
type stock struct{ capacity, idle, held, made, released int }

type poolSystem struct {
	pool           *Pool[int]
	held           []Arc[int]
	made, released int
}

func TestPoolAgainstModel(t *testing.T) {
	type totals struct {
		made, released int
		doubled        bool
	}
	define := func(name string, held int, model func(*stock), run func(*poolSystem, int)) expect.Step[stock, *poolSystem, totals] {
		return expect.Step[stock, *poolSystem, totals]{
			Name: name, Allowed: func(m stock) bool { return m.held >= held },
			Model: func(m stock, _ int64) (stock, totals) {
				model(&m)
				return m, totals{made: m.made, released: m.released}
			},
			Run: func(s *poolSystem, pick int64) totals {
				run(s, int(pick))
				values := map[int]bool{}
				for _, a := range s.held {
					values[a.Get()] = true
				}
				return totals{s.made, s.released, len(values) != len(s.held)}
			},
		}
	}
	get := define("Get", 0, func(m *stock) {
		if m.held++; m.idle > 0 {
			m.idle--
		} else {
			m.made++
		}
	}, func(s *poolSystem, _ int) { s.held = append(s.held, s.pool.Get()) })
	giveBack := func(m *stock) {
		if m.held--; m.idle < m.capacity {
			m.idle++
		} else {
			m.released++
		}
	}
	var systems []*poolSystem
	expect.Machine[stock, *poolSystem, totals]{
		Initial: gen.IntRange(1, 5).Map(func(capacity int) stock { return stock{capacity: capacity} }),
		New: func(m stock) *poolSystem {
			s := new(poolSystem)
			s.pool = NewPool(m.capacity, func() int { s.made++; return s.made }, func(int) { s.released++ })
			systems = append(systems, s)
			return s
		},
		Arguments: gen.Int64Range(0, 99),
		Steps: []expect.Step[stock, *poolSystem, totals]{
			get, get,
			define("Drop", 1, giveBack, func(s *poolSystem, i int) { new(pull(&s.held, i)).Drop() }),
			define("Drop before a Weak", 1, giveBack, func(s *poolSystem, i int) {
				a := pull(&s.held, i)
				w := a.Downgrade()
				a.Drop()
				w.Drop()
			}),
			define("Drain", 0, func(m *stock) { m.released, m.idle = m.released+m.idle, 0 }, func(s *poolSystem, _ int) { s.pool.Drain() }),
		},
	}.Check(t)

	for _, s := range systems {
		for i := range s.held {
			s.held[i].Drop()
		}
		s.pool.Drain()
		expect.Equal(t, "values released in the end", s.released, s.made)
	}
}
