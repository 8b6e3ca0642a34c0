// Package faa provides integers that many goroutines add to.
//
// [Int32], [Int64], [Uint32] and [Uint64] have the constructors and methods of
// their namesakes in go.uber.org/atomic, and also take explicit memory orders.
// Addition is the processor's fetch-and-add. The general update is the
// compare-and-swap loop of Doko and Vafeiadis, "Tackling Real-Life Relaxed
// Concurrency with FSL++", figure 7.
//
// [Counter] is faster when many goroutines add and few read, but its Load is not
// a snapshot.
package faa

//go:generate go run ./internal/gen

const integerSpec = "faa"

// incomparable forbids ==, which would read a value without an atomic load.
type incomparable [0]func()
