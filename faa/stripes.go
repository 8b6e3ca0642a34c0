package faa

import (
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/fenced-go/fenced/mem"
)

const stripesSpec = "faa-stripes"

// stripes holds a [Counter]'s partial sums, one for each processor. It never
// changes size or moves: a copy could miss an add that is under way.
type stripes struct {
	words []mem.Int64 `fenced:"words"`
	count mem.Cell[int]
	older mem.Cell[*stripes]
}

// spacing returns the distance between stripes, in words.
func spacing() int {
	if mem.Checked {
		return 1 // the checker would follow every word of padding
	}
	// On some platforms the size of a cache line is given as 0.
	return max(1, int(unsafe.Sizeof(cpu.CacheLinePad{})/unsafe.Sizeof(mem.Int64{})))
}

func newStripes(count int, older *stripes) *stripes {
	s := &stripes{words: make([]mem.Int64, count*spacing())}
	s.count.Set(count)
	s.older.Set(older)
	return s
}

// sum reads each stripe once.
//
//	{Stripes(s)} s.sum() {y. Stripes(s) ∧ y is the sum of a value read from each stripe}
func (s *stripes) sum() (sum int64) {
	if mem.Checked {
		defer mem.Begin(s, stripesSpec, "sum").End(mem.Var(&sum))
	}
	for i := 0; i < len(s.words); i += spacing() {
		// Acquire: receives what came before the adds that the stripe counts.
		sum += s.words[i].Load(mem.Acquire)
	}
	return sum
}
