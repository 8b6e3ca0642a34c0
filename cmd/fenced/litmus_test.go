//go:build !fenced && !race && !purego

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const loadBuffering = `C LB
{}
P0 (int* x, int* y) { r = atomic_load_explicit(x, memory_order_relaxed); atomic_store_explicit(y, 1, memory_order_relaxed); }
P1 (int* x, int* y) { r = atomic_load_explicit(y, memory_order_relaxed); atomic_store_explicit(x, 1, memory_order_relaxed); }
exists (0:r=1 /\ 1:r=1)
`

// writers has n! executions.
func writers(n int) string {
	text := []byte("C writers\n{}\n")
	for i := range n {
		text = fmt.Appendf(text, "P%d (int* x) { atomic_store_explicit(x, %d, memory_order_relaxed); }\n", i, i)
	}
	return string(text)
}

func litmusOn(t *testing.T, text string, args ...string) *invocation {
	t.Helper()
	run := fenced(t, append([]string{"litmus", "-"}, args...)...)
	run.Stdin = strings.NewReader(text)
	return run
}

func TestLitmusModels(t *testing.T) {
	litmusOn(t, loadBuffering).exits(0).prints("Test LB Allowed\nStates 3\n", "\nNo\n", "Observation LB Never 0 3\nTime LB ")
	litmusOn(t, loadBuffering, "-model", "promising").exits(0).prints("\nOk\n", "Observation LB Sometimes 1 3\n")
	racy := strings.Replace(loadBuffering, "atomic_load_explicit(x, memory_order_relaxed)", "*x", 1)
	litmusOn(t, racy).exits(0).prints("\nUndef\n")
	litmusOn(t, racy, "-model", "sc").exits(0).prints("\nNo\n")
	litmusOn(t, racy, "-model", "promising").exits(2).warns("stdin:3:27: ")
}

func TestLitmusAnswersEveryFileItCan(t *testing.T) {
	directory := t.TempDir()
	good, bad := filepath.Join(directory, "good"), filepath.Join(directory, "bad")
	must(t, os.WriteFile(good, []byte(loadBuffering), 0o666))
	must(t, os.WriteFile(bad, []byte("C T\n{ x = ; }"), 0o666))
	litmusOn(t, writers(4), "-max-executions", "10", bad, "missing\x1b", directory, good).exits(2).
		prints("Observation LB").warns("stdin: undecided", bad+":2:7: expected an integer", `"missing\x1b": `, directory+": ")
}

func TestLitmusLimitsLeaveNoVerdict(t *testing.T) {
	for args, want := range map[string]string{
		"-timeout 10ms":                  "the time limit passed",
		"-timeout 10ms -model promising": "the time limit passed",
		"-max-executions 100":            "more than 100 executions",
	} {
		if run := litmusOn(t, writers(30), strings.Fields(args)...).exits(3).warns("undecided", want); run.stdout.Len() > 0 {
			t.Errorf("%s printed %s", args, &run.stdout)
		}
	}
}

func TestLitmusShardsAddUp(t *testing.T) {
	total := 0
	for i, shard := range []string{"1/3", "2/3", "3/3"} {
		run := litmusOn(t, writers(5), "-shard", shard, "-workers", fmt.Sprint(1+2*i)).exits(0).prints("\nShard writers " + shard)
		_, line, _ := strings.Cut(run.stdout.String(), "Observation writers Always ")
		var executions int
		_, err := fmt.Sscan(line, &executions)
		must(t, err)
		total += executions
	}
	if total != 120 {
		t.Errorf("the shards have %d executions, want 5!", total)
	}
}

func TestLitmusBadUsage(t *testing.T) {
	fenced(t, "litmus").exits(2).warns("name a litmus test")
	for args, want := range map[string]string{
		"-model tso":                  `unknown model "tso"`,
		"-shard 0/2":                  "they count from 1",
		"-shard 3/2":                  "no shard 3 of 2",
		"-shard 0/0":                  "want I/N",
		"-shard 2":                    "want I/N",
		"-workers -1":                 "workers",
		"-workers 1000000":            "workers",
		"-timeout -1s":                "negative",
		"-max-executions -1":          "negative",
		"-profile disk":               "cpu or mem",
		"-model promising -shard 1/2": "no shards",
	} {
		litmusOn(t, loadBuffering, strings.Fields(args)...).exits(2).warns(want, "usage: fenced litmus")
	}
}
