package arc

import (
	"slices"
	"testing"

	"github.com/leanovate/gopter/gen"

	"github.com/fenced-go/fenced/internal/expect"
)

// owners is the model: the value of each live handle. Values count up from 1.
type owners struct {
	values []int
	made   int
}

type handlesUnderTest struct {
	live     []Arc[int]
	made     int
	released int // the sum of the values, so that a wrong or second release shows
}

type outcome struct {
	value, released int
	last            bool
}

func TestAgainstModel(t *testing.T) {
	hasHandle := func(m owners) bool { return len(m.values) > 0 }
	drop := expect.Step[owners, *handlesUnderTest, outcome]{
		Name: "Drop", Allowed: hasHandle,
		Model: func(m owners, pick int64) (owners, outcome) {
			i := int(pick) % len(m.values)
			value := m.values[i]
			m.values = slices.Concat(m.values[:i], m.values[i+1:])
			if slices.Contains(m.values, value) {
				return m, outcome{}
			}
			return m, outcome{released: value, last: true}
		},
		Run: func(s *handlesUnderTest, pick int64) outcome {
			i, before := int(pick)%len(s.live), s.released
			last := s.live[i].Drop()
			s.live = slices.Delete(s.live, i, i+1)
			return outcome{released: s.released - before, last: last}
		},
	}
	var systems []*handlesUnderTest
	expect.Machine[owners, *handlesUnderTest, outcome]{
		Initial: gen.Const(owners{}),
		New: func(owners) *handlesUnderTest {
			systems = append(systems, new(handlesUnderTest))
			return systems[len(systems)-1]
		},
		Arguments: gen.Int64Range(0, 99),
		// Drop is listed twice to balance New and Clone.
		Steps: []expect.Step[owners, *handlesUnderTest, outcome]{drop, drop, {
			Name: "New",
			Model: func(m owners, _ int64) (owners, outcome) {
				return owners{append(slices.Clip(m.values), m.made+1), m.made + 1}, outcome{}
			},
			Run: func(s *handlesUnderTest, _ int64) outcome {
				s.made++
				s.live = append(s.live, New(s.made, func(value int) { s.released += value }))
				return outcome{}
			},
		}, {
			Name: "Clone", Allowed: hasHandle,
			Model: func(m owners, pick int64) (owners, outcome) {
				m.values = append(slices.Clip(m.values), m.values[int(pick)%len(m.values)])
				return m, outcome{}
			},
			Run: func(s *handlesUnderTest, pick int64) outcome {
				s.live = append(s.live, s.live[int(pick)%len(s.live)].Clone())
				return outcome{}
			},
		}, {
			Name: "Get", Allowed: hasHandle,
			Model: func(m owners, pick int64) (owners, outcome) {
				return m, outcome{value: m.values[int(pick)%len(m.values)]}
			},
			Run: func(s *handlesUnderTest, pick int64) outcome {
				return outcome{value: s.live[int(pick)%len(s.live)].Get()}
			},
		}},
	}.Check(t)

	for _, s := range systems {
		for i := range s.live {
			s.live[i].Drop()
		}
		expect.Equal(t, "sum of the values released in the end", s.released, s.made*(s.made+1)/2)
	}
}
