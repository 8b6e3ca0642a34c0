package arc

// A package that instantiates these types can inline the methods of mem only if it
// imports mem, or if this package has inlined them itself. This makes it do so.
var (
	_ *Arc[struct{}]
	_ *Weak[struct{}]
	_ *Slot[struct{}]
	_ *Pool[struct{}]
)
