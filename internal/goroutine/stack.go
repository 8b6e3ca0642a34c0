package goroutine

// Stack is the return addresses of a goroutine's innermost frames, and then
// zeros. Pass them to runtime.CallersFrames, which finds what was inlined.
type Stack [12]uintptr
