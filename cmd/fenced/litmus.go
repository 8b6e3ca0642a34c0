package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/fenced-go/fenced/checker/litmus"
)

var litmusCommand = &command{
	name:     "litmus",
	operands: "[flags] FILE...",
	summary:  "list the outcomes of litmus tests",
	description: `Litmus reads tests in herd7's C format, visits every execution that the memory
model allows, and prints the final states and the verdict as herd7 does. "-" is
standard input. The limits apply to each file, and the worst status wins: 2, then 3.

    fenced litmus -model sc SB.litmus MP.litmus`,
	statuses: `Exit status:
  0  every test has an answer, be it Ok, No or Undef
  2  bad input or usage
  3  undecided: a limit was reached, and that test has no output
`,
	define: func(flags *flag.FlagSet) func([]string) (status, error) {
		s := defineLitmusSettings(flags)
		return func(args []string) (status, error) {
			paths, err := parseAnywhere(flags, args)
			if err != nil {
				return statusBadInput, err
			}
			if err := s.validate(paths); err != nil {
				return statusBadInput, usageError{err}
			}
			return s.common.profiled(func() (status, error) { return s.answerAll(paths) })
		}
	},
}

type litmusSettings struct {
	litmus.Options
	common  settings
	timeout time.Duration
}

func defineLitmusSettings(flags *flag.FlagSet) *litmusSettings {
	s := new(litmusSettings)
	flags.StringVar(&s.Model, "model", "rc11", "the memory model's `NAME`: rc11 (the default), sc or promising")
	flags.IntVar(&s.Workers, "workers", 0, "search on `N` cores; the default is all")
	flags.Func("shard", "search only part `I/N`, from 1/N; the parts' counts add up", s.setShard)
	flags.DurationVar(&s.timeout, "timeout", 0, "give up after this `TIME`, such as 30s")
	flags.Int64Var(&s.MaxExecutions, "max-executions", 0, "give up on a test with more than `N` executions")
	flags.Func("profile", "profile fenced itself into `KIND`.pprof; KIND is cpu or mem", s.common.setProfile)
	return s
}

func (s *litmusSettings) setShard(text string) error {
	shard, shards, _ := strings.Cut(text, "/")
	var shardErr, shardsErr error
	s.Shard, shardErr = strconv.Atoi(shard)
	s.Shards, shardsErr = strconv.Atoi(shards)
	if shardErr != nil || shardsErr != nil || s.Shards < 1 {
		return errors.New("want I/N, such as 1/4")
	}
	return nil
}

func (s *litmusSettings) validate(paths []string) error {
	switch {
	case len(paths) == 0:
		return errors.New(`name a litmus test, or "-" for standard input`)
	case s.timeout < 0:
		return errors.New("the time limit is negative")
	}
	return s.Validate()
}

func (s *litmusSettings) answerAll(paths []string) (status, error) {
	result := statusHolds
	for _, path := range paths {
		answer, err := s.answer(path)
		switch {
		case errors.Is(err, litmus.ErrUndecided):
			complain(err)
			result = worse(result, statusUndecided)
		case err != nil:
			complain(err)
			result = statusBadInput
		default:
			if _, err := io.WriteString(os.Stdout, answer); err != nil {
				return statusBadInput, err
			}
		}
	}
	return result, nil
}

func (s *litmusSettings) answer(path string) (string, error) {
	name, input := "stdin", io.Reader(os.Stdin)
	if path != "-" {
		if name = path; strings.ContainsFunc(path, unicode.IsControl) {
			name = strconv.Quote(path)
		}
		file, err := os.Open(path)
		if err != nil {
			return "", fmt.Errorf("%s: %w", name, errors.Unwrap(err))
		}
		defer func() { _ = file.Close() }()
		input = file
	}
	ctx, options := context.Background(), s.Options
	if s.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.timeout)
		defer cancel()
	}
	if isTerminal(os.Stderr) && s.Model != "promising" {
		shown := startCounting(os.Stderr, time.Tick(progressInterval), "fenced: explored %.2fM executions")
		defer shown.stop()
		options.Progress = shown.events.Store
	}
	return litmus.Run(ctx, name, input, options)
}
