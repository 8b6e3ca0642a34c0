// Package checker records what goroutines do through package mem, and replays
// it against the memory model and the FSL specs.
//
// Happens-before comes from the orders that the source declares, not from what
// the processor did. So a missing acquire is found on amd64 too, where it never
// misbehaves. A replay speaks for the one run that it saw.
//
// In a test, call [Check] and build with the tag fenced:
//
//	go test -tags fenced ./...
//
// [Record] and [Replay] are its two halves. docs/checker.md lists the
// violations, and says what the checker assumes.
//
// [Explore] puts every execution of a small test through the same checks, and
// [Audit] shows which memory orders those executions need.
package checker
