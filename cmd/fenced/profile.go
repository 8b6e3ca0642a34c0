package main

import (
	"fmt"
	"os"

	"github.com/pkg/profile"
)

var profileModes = map[string]func(*profile.Profile){"cpu": profile.CPUProfile, "mem": profile.MemProfile}

// profiled runs work, under the profiler if -profile was given.
func (s *settings) profiled(work func() (status, error)) (status, error) {
	if s.profile == "" {
		return work()
	}
	// Package profile exits with 1 if it cannot write, which would mean a violation.
	path := s.profile + ".pprof"
	if err := os.WriteFile(path, nil, 0o666); err != nil {
		return statusBadInput, fmt.Errorf("cannot write the profile: %w", err)
	}
	defer fmt.Fprintf(os.Stderr, "fenced: wrote a profile; see it with \"go tool pprof %s\"\n", path)
	// Its shutdown hook would exit with 0 on Ctrl-C.
	defer profile.Start(profileModes[s.profile], profile.ProfilePath("."), profile.NoShutdownHook, profile.Quiet).Stop()
	return work()
}
