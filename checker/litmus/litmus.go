// Package litmus answers tests in herd7's C litmus format. It is what the command
// "fenced litmus" runs; docs/litmus.md describes the input and the output.
package litmus

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"time"

	"github.com/fenced-go/fenced/checker/internal/litmus"
	"github.com/fenced-go/fenced/checker/internal/litmus/syntax"
)

// maxWorkers turns a slip of the keyboard into a message.
const maxWorkers = 4096

// ErrUndecided is wrapped by the error of a search that reached a limit, or whose
// context ended.
var ErrUndecided = litmus.ErrUndecided

// Options adjust [Run]. The zero value searches all of RC11 on every core.
type Options struct {
	// Model is "rc11", "sc" or "promising". The last runs on one core, reports no
	// progress, and takes neither shards nor MaxExecutions.
	Model string
	// Workers is how many goroutines search.
	Workers int
	// Shard, from 1 to Shards, selects a part of the search. The counts of all
	// parts add up to those of the whole.
	Shard, Shards int
	// MaxExecutions leaves a test that has more undecided.
	MaxExecutions int64
	// Progress is called now and then, on any goroutine, with the executions so far.
	Progress func(executions int64)
}

// Validate returns the error that [Run] would give for o, whatever the test.
func (o Options) Validate() error {
	switch {
	case o.Model != "" && o.Model != "rc11" && o.Model != "sc" && o.Model != "promising":
		return fmt.Errorf("unknown model %q; want rc11, sc or promising", o.Model)
	case o.Workers < 0 || o.Workers > maxWorkers:
		return fmt.Errorf("want from 1 to %d workers, or 0 for every core", maxWorkers)
	case (o.Shard != 0 || o.Shards != 0) && (o.Shard < 1 || o.Shard > o.Shards):
		return fmt.Errorf("there is no shard %d of %d; they count from 1", o.Shard, o.Shards)
	case o.MaxExecutions < 0:
		return errors.New("the limit on executions is negative")
	case o.Model == "promising" && (o.Shards > 1 || o.MaxExecutions > 0):
		return errors.New("the promising model counts states, so it has no shards and no limit on executions")
	}
	return nil
}

// Run reads one test from input, and returns the answer in herd7's format. An
// error about the test starts with name, and then any line and column.
func Run(ctx context.Context, name string, input io.Reader, options Options) (string, error) {
	if err := options.Validate(); err != nil {
		return "", err
	}
	test, err := syntax.Parse(input)
	if err != nil {
		return "", named(name, err)
	}
	start := time.Now()
	result, err := options.search(ctx, test)
	if err != nil {
		return "", named(name, err)
	}
	partial := ""
	if options.Shards > 1 {
		partial = fmt.Sprintf("Shard %s %d/%d: the lines above cover only this part of the executions\n", test.Name, options.Shard, options.Shards)
	}
	return fmt.Sprintf("%s%sTime %s %.2f\n\n", result.Text(), partial, test.Name, time.Since(start).Seconds()), nil
}

func (o Options) search(ctx context.Context, test *syntax.Test) (*litmus.Result, error) {
	if o.Model == "promising" {
		return litmus.Promising(ctx, test)
	}
	if o.Workers == 0 {
		o.Workers = runtime.GOMAXPROCS(0)
	}
	return litmus.Explore(ctx, test, litmus.Options{
		Sequential: o.Model == "sc", Workers: o.Workers, Shard: max(0, o.Shard-1), Shards: o.Shards,
		MaxExecutions: o.MaxExecutions, Progress: o.Progress,
	})
}

func named(name string, err error) error {
	if errors.As(err, new(*syntax.Error)) {
		return fmt.Errorf("%s:%w", name, err)
	}
	return fmt.Errorf("%s: %w", name, err)
}
