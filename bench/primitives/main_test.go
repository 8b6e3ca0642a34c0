package primitives

import (
	"flag"
	"testing"

	"github.com/pkg/profile"
)

var profileDirectory = flag.String("profile", "", "write cpu.pprof into `directory`")

func TestMain(m *testing.M) {
	flag.Parse()
	if *profileDirectory != "" {
		defer profile.Start(profile.CPUProfile, profile.ProfilePath(*profileDirectory), profile.Quiet).Stop()
	}
	m.Run()
}

// checkCount keeps code that loses work from being reported as fast.
func checkCount[N int | int64](b *testing.B, count N) {
	b.Helper()
	if int(count) != b.N {
		b.Fatalf("counted %d of %d operations", count, b.N)
	}
}
