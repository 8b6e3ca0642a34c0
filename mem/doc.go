// Package mem provides atomic variables with an explicit memory order on every
// access, fences, and [Cell] for the plain data that they protect.
//
// The memory model is RC11 with the C++20 release sequence: the model of C,
// C++ and Rust atomics. An algorithm that is correct there is correct on every
// platform here.
//
// A normal build compiles each access to its bare instruction. With the build
// tag fenced the same instruction runs and is also reported, with its declared
// order, to package checker.
//
// The zero value of every type is ready to use. None may be copied after first
// use.
package mem

//go:generate go run ./internal/gen
