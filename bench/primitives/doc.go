// Package primitives times each primitive beside its peers.
//
// A benchmark is a workload, and its sub-benchmarks are the implementations. The
// one named "ours" is what the runner builds both with and without purego.
package primitives
