package checker

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fenced-go/fenced/checker/internal/replay"
	"github.com/fenced-go/fenced/spec"
	"github.com/fenced-go/fenced/spec/builtin"
)

// Option adjusts a check. One that means nothing to a function is ignored by it.
type Option func(*settings)

type settings struct {
	specs      []*spec.Spec
	only       []string
	restricted bool
	strict     bool
	progress   func(events int64)

	search  searchSettings
	audited []string
}

// WithSpecs adds specs to the built-in ones. A spec replaces any earlier one of
// its name.
func WithSpecs(specs ...*spec.Spec) Option {
	return func(s *settings) { s.specs = append(s.specs, specs...) }
}

// Only restricts the check to the named specs. Objects of any other spec are
// checked for data races and uninitialized reads alone; with no names, all are.
func Only(names ...string) Option {
	return func(s *settings) { s.only, s.restricted = append(s.only, names...), true }
}

// Strict assumes no synchronization where a handle changes goroutines, and makes
// a hand-over that the trace does not show a violation.
func Strict() Option { return func(s *settings) { s.strict = true } }

// WithProgress has a replay call report from time to time with the number of
// events read so far.
func WithProgress(report func(events int64)) Option {
	return func(s *settings) { s.progress = report }
}

func choose(options []Option) *settings {
	chosen := new(settings)
	for _, option := range options {
		option(chosen)
	}
	return chosen
}

func (s *settings) config() (replay.Config, error) {
	specs := map[string]*spec.Spec{}
	for _, known := range append(builtin.All(), s.specs...) {
		specs[known.Name()] = known
	}
	for _, name := range s.only {
		if specs[name] == nil {
			return replay.Config{}, fmt.Errorf("there is no spec named %q; the specs are %s",
				name, strings.Join(slices.Sorted(maps.Keys(specs)), ", "))
		}
	}
	config := replay.Config{Specs: specs, Strict: s.strict}
	if s.restricted {
		config.Only = map[string]bool{}
		for _, name := range s.only {
			config.Only[name] = true
		}
	}
	return config, nil
}
