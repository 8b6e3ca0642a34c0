// Command soak moves items through the rings and the queue while the garbage
// collector runs and GOMAXPROCS changes. It fails if an item is lost, doubled,
// damaged or out of order, or if a goroutine never wakes. Run it from the bench
// module:
//
//	go run ./soak [-items N] [-run REGEXP] [-seed N] [-patience D]
//
// A seed repeats the legs and their calls, but not the scheduling.
package main

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"runtime/pprof"
	"slices"
	"time"
)

func main() {
	s := &soak{}
	flag.Int64Var(&s.items, "items", 1_000_000_000, "how many items to move")
	flag.Uint64Var(&s.seed, "seed", 0, "seed of the random choices; 0 picks one")
	flag.DurationVar(&s.patience, "patience", 30*time.Second, "fail when no item has arrived for this long")
	filter := regexp.MustCompile("")
	flag.Func("run", "use only the routes that match `regexp`, such as MPMC/arc", func(text string) (err error) {
		filter, err = regexp.Compile(text)
		return err
	})
	flag.Parse()
	s.routes = slices.DeleteFunc(routes(), func(r route) bool { return !filter.MatchString(r.name) })
	if flag.NArg() > 0 || s.items < 1 || s.patience < time.Millisecond || len(s.routes) == 0 {
		fmt.Fprintln(os.Stderr, "soak: takes no arguments, and needs an item, a millisecond of patience and a route that matches")
		flag.Usage()
		os.Exit(2)
	}
	if s.seed == 0 {
		s.seed = rand.Uint64()
	}
	fmt.Printf("Seed %d.\n", s.seed)

	stopProgress := func() {}
	if isTerminal(os.Stderr) {
		stopProgress = showProgress(os.Stderr, s)
	}
	summary, err := s.run()
	stopProgress()
	if errors.Is(err, errStalled) {
		_ = pprof.Lookup("goroutine").WriteTo(os.Stderr, 1)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "soak:", err)
		os.Exit(1)
	}
	fmt.Print("\n", summary)
}
