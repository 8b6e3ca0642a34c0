// Package spec is Fenced Separation Logic in executable form. A spec says which
// resources each operation of a structure needs and returns, and which ones
// each atomic write carries. Package checker moves them along a recorded run,
// and reports the first step that the rules do not allow.
//
// An [Assertion] never makes a resource. All of an object's resources come from
// its [Allocation]; asserting P moves what P describes out of what a call owns
// and into a write, an escrow or a [Predicate].
//
// Start with [Define]. Package builtin holds the specs of this module's
// primitives, and docs/specs.md is the guide.
//
// The logic is that of Doko and Vafeiadis, "A Program Logic for C11 Memory
// Fences" and "Tackling Real-Life Relaxed Concurrency with FSL++". Protocols
// and escrows follow He, Vafeiadis, Qin and Ferreira, "Reasoning about Fences
// and Relaxed Atomics".
package spec
