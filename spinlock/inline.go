package spinlock

// A package that instantiates Guarded can inline the methods of mem only if it
// imports mem, or if this package has inlined them itself. This makes it do so.
var _ *Guarded[struct{}]
