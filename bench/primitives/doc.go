// Package primitives times each primitive beside its peers.
//
// A benchmark is a workload, and its sub-benchmarks are the implementations. The
// runner builds the one named "ours" both with and without purego, and so also a
// variant such as "ours.Ticket". Every other is a peer, and there must be one.
//
// The runner chooses b.N from ns/op, so a benchmark must not override that. Any
// other metric that it reports becomes a column, and each file becomes a table.
package primitives
