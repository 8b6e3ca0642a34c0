// Package buildtest tests what the toolchain makes of mem and the primitives:
// what inlines, what links, which instructions run and what does not compile.
//
// The tests choose their own build flags, so they run in the untagged build only.
package buildtest
