//go:build amd64 || arm64

package primitives

import "github.com/bytedance/gopkg/collection/lscq"

// The queue of integers is lscq's faster one: it needs no write barrier.
func init() {
	queueLSCQ = func() mpmcEnds {
		q := lscq.NewUint64()
		return mpmcEnds{func() bool { return q.Enqueue(1) }, func() (int, bool) {
			item, ok := q.Dequeue()
			return int(item), ok
		}}
	}
}
