package checker

// Option adjusts a check.
type Option func(*settings)

type settings struct {
	only       []string
	restricted bool
	strict     bool
	progress   func(events int64)
}

// Only restricts the check to the named specs. Objects of any other spec are
// checked for data races and uninitialized reads alone; with no names, all are.
func Only(names ...string) Option {
	return func(s *settings) { s.only, s.restricted = append(s.only, names...), true }
}

// Strict makes a hand-over that the trace does not show a violation, where it
// would otherwise be assumed.
func Strict() Option { return func(s *settings) { s.strict = true } }

// WithProgress has a replay call report from time to time with the number of
// events read so far.
func WithProgress(report func(events int64)) Option {
	return func(s *settings) { s.progress = report }
}
