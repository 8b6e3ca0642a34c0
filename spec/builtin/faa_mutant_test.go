//go:build !fenced && !race && !purego

package builtin_test

const counterFile = "faa/counter.go"

func init() {
	mutants = append(mutants, []mutant{
		{"32-bit swap in two steps", "faa/uint32.go",
			[]string{"return n.value.Swap(value, order)", "old = n.value.Load(mem.SeqCst); n.value.Store(value, mem.SeqCst); return old"},
			[]string{"false-fact"}},
		{"counter that forgets its older stripes", counterFile,
			[]string{"s = s.older.Get()", "s = nil"}, []string{"false-fact"}},
		{"counter that unpins before it adds", counterFile, []string{
			"c.processors.Unpin(processor)\n}", "}",
			"var onStripe mem.Call", "c.processors.Unpin(processor); var onStripe mem.Call",
		}, []string{"precondition"}},
		{"counter that stores to another processor's stripe", counterFile,
			[]string{"s.words[processor*spacing()]", "s.words[0]"}, []string{"missing-resource"}},
	}...)
}
