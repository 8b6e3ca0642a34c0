package explore

import "math/bits"

// detoursPerUnit decides how a search is divided. A detour is a choice that is not
// the first on offer, and a unit is all that lies below so many of them. Every
// worker and shard walks the paths above the units, and numbers them in the same
// order. Each detour more at least halves the largest unit of a regular tree, but
// multiplies those shared paths.
func (s *Search) detoursPerUnit(workers int) int {
	parts := workers
	if s.Shards > 1 {
		// Shards must agree whatever their workers, and cannot even out their load.
		parts = 2 * min(s.Shards, 4)
	}
	return min(1+bits.Len(uint(parts-1)), 4)
}

// route is where a walker is in the tree of choices, and which parts are its own.
type route struct {
	detours, detoursPerUnit int
	units                   int64 // passed so far
	claim                   int64 // the unit that is this worker's next, or -1 before it asks
	// script, if it is not nil, has the only choices to take.
	script *script
}

// enter reports whether to take a choice, which counts from 0 among those of one
// step. Leave follows either way.
func (w *walker) enter(choice int) bool {
	w.choices = append(w.choices, int32(choice))
	if choice == 0 && w.script == nil {
		return true
	}
	if choice > 0 {
		w.Version++
		w.detours++
	}
	if w.script != nil {
		return w.script.choices[len(w.choices)-1] == choice
	}
	return !w.search.stopped.Load() && (w.detours != w.detoursPerUnit || w.claimUnit())
}

func (w *walker) leave() {
	last := len(w.choices) - 1
	if w.choices[last] > 0 {
		w.detours--
	}
	w.choices = w.choices[:last]
}

// owns reports whether the graph at the end of a path is this worker's to count.
func (w *walker) owns() bool {
	return w.script != nil || w.detours >= w.detoursPerUnit || w.claimUnit()
}

func (w *walker) claimUnit() bool {
	if w.claim < w.units {
		w.claim = (w.search.claims.Add(1)-1)*int64(max(1, w.search.Shards)) + int64(w.search.Shard)
	}
	w.units++
	return w.claim == w.units-1
}
