package main

import (
	"flag"
	"os"
)

var checkCommand = &command{
	name:     "check",
	operands: "[flags] FILE...",
	summary:  "replay saved traces",
	description: `Check replays each trace and prints its report. "-" is standard input, and a
trace may be gzipped. Traces come from "fenced run -save", "fenced test -save"
and checker.Record.

Every file is checked, and the worst status wins: 2, then 1, then 3.

    fenced check -spec arc,spsc run.jsonl`,
	define: func(flags *flag.FlagSet) func([]string) (status, error) {
		s := defineSettings(flags)
		return func(args []string) (status, error) {
			paths, err := parseAnywhere(flags, args)
			if err != nil {
				return statusBadInput, err
			}
			if len(paths) == 0 {
				return statusBadInput, usagef(`name a trace to check, or "-" for standard input`)
			}
			return s.profiled(func() (status, error) {
				result := statusHolds
				for _, path := range paths {
					result = worse(result, carryOn(s.checkFile(path)))
				}
				return result, nil
			})
		}
	},
}

func (s *settings) checkFile(path string) (status, error) {
	name, input := "stdin", os.Stdin
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return statusBadInput, err
		}
		defer func() { _ = file.Close() }()
		name, input = path, file
	}
	report, err := s.replay(name, input)
	if err != nil {
		return statusBadInput, err
	}
	return s.print(report)
}
