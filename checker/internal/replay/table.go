package replay

import (
	"iter"
	"maps"
)

// lowIDs is how many ids a table looks up without hashing. An explored execution
// seldom has any others.
const lowIDs = 256

// table maps ids to what is live.
type table[T any] struct {
	low  []*T
	high map[int64]*T
}

func (t *table[T]) get(id int64) *T {
	if uint64(id) < uint64(len(t.low)) {
		return t.low[id]
	}
	if len(t.high) == 0 {
		return nil
	}
	return t.high[id]
}

// set removes the id if value is nil.
func (t *table[T]) set(id int64, value *T) {
	switch {
	case uint64(id) < lowIDs:
		for id >= int64(len(t.low)) {
			t.low = append(t.low, nil)
		}
		t.low[id] = value
	case value == nil:
		delete(t.high, id)
	case t.high == nil:
		t.high = map[int64]*T{id: value}
	default:
		t.high[id] = value
	}
}

func (t *table[T]) all() iter.Seq[*T] {
	return func(yield func(*T) bool) {
		for _, value := range t.low {
			if value != nil && !yield(value) {
				return
			}
		}
		if len(t.high) > 0 {
			maps.Values(t.high)(yield)
		}
	}
}

func (t *table[T]) emptied() table[T] { return table[T]{low: t.low[:0]} }
