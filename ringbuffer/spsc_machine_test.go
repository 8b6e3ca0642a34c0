package ringbuffer

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"testing"

	"github.com/leanovate/gopter/gen"

	"github.com/fenced-go/fenced/internal/expect"
)

// spscModel holds the numbers from head up to tail.
type spscModel struct {
	capacity, head, tail int
	closed               bool
}

func (m spscModel) room() int {
	if m.closed {
		return 0
	}
	return m.capacity - (m.tail - m.head)
}

// unbroken is how many slots there are from a count to the end of the storage.
func (m spscModel) unbroken(count int) int {
	slots := 1 << bits.Len(uint(m.capacity-1))
	return slots - count%slots
}

func (m spscModel) push(n int) (spscModel, int) {
	n = min(n, m.room())
	m.tail += n
	return m, n
}

func (m spscModel) pop(n int) (spscModel, []int) {
	items := spscNumbers(m.head, min(n, m.tail-m.head))
	m.head += len(items)
	return m, items
}

// failure is the error of a blocking call that moved n items, and whose context was done.
func (m spscModel) failure(n int) error {
	switch {
	case n > 0:
		return nil
	case m.closed:
		return ErrClosed
	}
	return context.Canceled
}

func spscNumbers(from, n int) (numbers []int) {
	for i := range n {
		numbers = append(numbers, from+i)
	}
	return numbers
}

type spscSystem struct {
	*Producer[int]
	c    *Consumer[int]
	next int
}

func (s *spscSystem) count(ok bool) int {
	if !ok {
		return 0
	}
	s.next++
	return 1
}

func spscItems(item int, ok bool) []int {
	if !ok {
		return nil
	}
	return []int{item}
}

type spscStep = expect.Step[spscModel, *spscSystem, string]

func spscStepOf[R any](name string, model func(spscModel, int) (spscModel, R), run func(*spscSystem, int) R) spscStep {
	return spscStep{
		Name: name,
		Model: func(m spscModel, n int64) (spscModel, string) {
			next, want := model(m, int(n))
			return next, fmt.Sprint(want)
		},
		Run: func(s *spscSystem, n int64) string { return fmt.Sprint(run(s, int(n))) },
	}
}

func TestSPSCAgainstModel(t *testing.T) {
	done, cancel := context.WithCancel(t.Context())
	cancel()
	type M = spscModel
	type S = *spscSystem
	closing := spscStepOf("Close",
		func(m M, _ int) (M, int) { m.closed = true; return m, 0 },
		func(s S, _ int) int { s.Close(); return 0 })
	// Most steps should meet an open ring, and one that has wrapped around.
	closing.Allowed = func(m M) bool { return m.tail > 3*m.capacity }
	expect.Machine[M, S, string]{
		Initial: gen.IntRange(1, 9).Map(func(capacity int) M { return M{capacity: capacity} }),
		New: func(m M) S {
			p, c := NewSPSC[int](m.capacity)
			return &spscSystem{Producer: p, c: c}
		},
		Arguments: gen.Int64Range(0, 10),
		Steps: []spscStep{
			closing,
			spscStepOf("Len", func(m M, _ int) (M, int) { return m, m.tail - m.head }, func(s S, _ int) int { return s.c.Len() }),
			spscStepOf("TryPush",
				func(m M, _ int) (M, int) { return m.push(1) },
				func(s S, _ int) int { return s.count(s.TryPush(s.next)) }),
			spscStepOf("TryPop",
				func(m M, _ int) (M, []int) { return m.pop(1) },
				func(s S, _ int) []int { return spscItems(s.c.TryPop()) }),
			spscStepOf("Push",
				func(m M, _ int) (M, error) { m, n := m.push(1); return m, m.failure(n) },
				func(s S, _ int) error { err := s.Push(done, s.next); s.count(err == nil); return err }),
			spscStepOf("Pop",
				func(m M, _ int) (M, string) { m, items := m.pop(1); return m, fmt.Sprint(items, m.failure(len(items))) },
				func(s S, _ int) string {
					item, err := s.c.Pop(done)
					return fmt.Sprint(spscItems(item, err == nil), err)
				}),
			spscStepOf("TryPushBatch", M.push,
				func(s S, n int) int { n = s.TryPushBatch(spscNumbers(s.next, n)); s.next += n; return n }),
			spscStepOf("TryPopBatch", M.pop,
				func(s S, n int) []int { dst := make([]int, n); return dst[:s.c.TryPopBatch(dst)] }),
			spscStepOf("TryReserve one more and Commit",
				func(m M, n int) (M, int) { return m.push(min(n, m.unbroken(m.tail))) },
				func(s S, n int) int {
					n = copy(s.TryReserve(n+1), spscNumbers(s.next, n))
					if s.Commit(n) == nil {
						s.next += n
					}
					return n
				}),
			spscStepOf("TryPeek one more and Discard",
				func(m M, n int) (M, []int) { return m.pop(min(n, m.unbroken(m.head))) },
				func(s S, n int) []int {
					items := slices.Clone(s.c.TryPeek(n + 1))
					items = items[:min(n, len(items))]
					s.c.Discard(len(items))
					return items
				}),
		},
	}.Check(t)
}
