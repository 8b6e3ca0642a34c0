package builtin

import "github.com/fenced-go/fenced/spec"

// arcHolder is an arc.Slot or an arc.Pool: atomic pointers that each own the
// block that they point to. Spec arc accounts for what is inside a block.
//
//	Q(b)    = if b = nil then emp else BLOCK[b]
//	SLOT(s) = POOL(s) = U(held[0], Q) ∗ U(held[1], Q) ∗ …
type arcHolder struct {
	held   spec.Location
	blocks *spec.Foreign
	holder spec.Predicate
	// inherited has the blocks that were put in before the recording began.
	inherited map[int64]bool
}

func (s *arcHolder) block(address int64) spec.Assertion {
	return spec.If(address != 0 && !s.inherited[address], s.blocks.Of(address))
}

// admit lets a write pay for the block that it puts in. One that replaces a
// block by itself has nothing to pay.
func (s *arcHolder) admit(step *spec.Step) {
	if step.Writes(step.Location()) && step.New() != step.Old() && step.New() != 0 && !s.inherited[step.New()] {
		step.Admit(s.blocks, step.New())
		step.Send(s.block(step.New()))
	}
}

// replaced is what a call has after one update of the slot from old to next.
func (s *arcHolder) replaced(c *spec.Call, old, next int64) spec.Assertion {
	read, _ := c.LastRead(s.held)
	wrote, writes := c.LastWrite(s.held)
	return spec.Sep(
		spec.Pure(writes == 1 && c.Updated(s.held) && read == old && wrote == next, "one update replaced the old block by the new"),
		spec.If(old != next, s.block(old)),
	)
}

func defineArcHolder(name, predicate string, triples map[string]spec.Triple[*arcHolder]) *spec.Spec {
	for operation, t := range triples {
		t.Pre = func(s *arcHolder, _ *spec.Call) spec.Assertion { return s.holder.Borrow(0) }
		t.Outline = (*arcHolder).admit
		triples[operation] = t
	}
	return spec.Define(spec.Definition[*arcHolder]{
		Name: name,
		Allocate: func(a *spec.Allocation) *arcHolder {
			s := &arcHolder{held: a.Atomic("held"), blocks: a.Foreign("BLOCK"), inherited: map[int64]bool{}}
			var permissions []spec.Assertion
			for i := range s.held.Len() {
				a.ForUpdates(s.held.At(i), s.block)
				s.inherited[a.Establish(s.held.At(i))] = true
				permissions = append(permissions, spec.U(s.held.At(i)))
			}
			s.holder = spec.Predicate{Name: predicate, Duplicable: true, Body: always(spec.Sep(permissions...))}
			return s
		},
		Zero:    func(s *arcHolder) spec.Assertion { return s.holder.Of(0) },
		Triples: triples,
	})
}

var arcSlotSpec = defineArcHolder("arc-slot", "SLOT", map[string]spec.Triple[*arcHolder]{
	"Load": {
		Text: "{SLOT(s)} s.Load() {b. SLOT(s) ∧ b was read from s last}",
		Post: func(s *arcHolder, c *spec.Call) spec.Assertion {
			read, ok := c.LastRead(s.held)
			return spec.Pure(ok && read == c.Result(0), "the result is the block that the slot was last seen to hold")
		},
		// Only a release function or an overflow panics, and a reader has no block.
		OnPanic: func(*arcHolder, *spec.Call) spec.Assertion { return spec.Emp() },
	},
	"Swap": {
		Text: "{SLOT(s) ∗ BLOCK[b]} s.Swap(b) {old. SLOT(s) ∗ BLOCK[old]}",
		Post: func(s *arcHolder, c *spec.Call) spec.Assertion { return s.replaced(c, c.Result(0), c.Arg(0)) },
	},
	"CompareAndSwap": {
		Text: "{SLOT(s) ∗ BLOCK[b]} s.CompareAndSwap(old, b) {ok. SLOT(s) ∗ BLOCK[ok ? old : b]}",
		Post: func(s *arcHolder, c *spec.Call) spec.Assertion {
			if c.Result(0) != 0 {
				return s.replaced(c, c.Arg(0), c.Arg(1))
			}
			read, ok := c.LastRead(s.held)
			return spec.Pure(ok && read != c.Arg(0), "the call fails only if the slot held another block")
		},
	},
})

var arcPoolSpec = defineArcHolder("arc-pool", "POOL", map[string]spec.Triple[*arcHolder]{
	"put": {Text: "{POOL(p) ∗ BLOCK[b]} p.put(b) {ok. POOL(p) ∗ (ok ? emp : BLOCK[b])}"},
	"take": {
		Text: "{POOL(p)} p.take() {b. POOL(p) ∗ (b = nil ? emp : BLOCK[b])}",
		Post: func(s *arcHolder, c *spec.Call) spec.Assertion { return s.block(c.Result(0)) },
	},
})
