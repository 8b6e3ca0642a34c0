// Package proc tells a goroutine which of the scheduler's processors it runs on,
// and keeps it there for a moment.
//
// Between Pin and Unpin a goroutine must not block or panic. If [Set.Exclusive], no
// other goroutine is pinned to the same number meanwhile, and Unpin happens
// before the next Pin that returns that number.
package proc
