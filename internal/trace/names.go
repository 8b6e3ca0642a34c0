package trace

import "github.com/fenced-go/fenced/internal/event"

// nameTable finds a short name without hashing it: its length and its first and
// last bytes narrow the search to one or two candidates.
type nameTable[T any] struct {
	buckets [256][]named[T]
	unknown T
}

type named[T any] struct {
	name  string
	value T
}

func bucket(first, last byte, length int) byte { return first*7 + last*3 + byte(length) }

func (t *nameTable[T]) add(name string, value T) {
	b := &t.buckets[bucket(name[0], name[len(name)-1], len(name))]
	*b = append(*b, named[T]{name, value})
}

func (t *nameTable[T]) find(name []byte) T {
	if len(name) > 0 {
		for _, candidate := range t.buckets[bucket(name[0], name[len(name)-1], len(name))] {
			if candidate.name == string(name) {
				return candidate.value
			}
		}
	}
	return t.unknown
}

var (
	keys   nameTable[key]
	kinds  = nameTable[event.Kind]{unknown: event.Kinds}
	orders = nameTable[event.Order]{unknown: event.Orders}
)

func init() {
	for bit, name := range keyNames {
		keys.add(name, 1<<bit)
	}
	for kind := event.Site; kind < event.Kinds; kind++ {
		kinds.add(kind.String(), kind)
	}
	for order := range event.Orders {
		orders.add(order.String(), order)
	}
}
