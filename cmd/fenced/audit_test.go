//go:build !fenced && !race && !purego

package main

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/fenced-go/fenced/checker"
)

const audited = "./testdata/audit/"

func TestAuditPrintsTheTable(t *testing.T) {
	run := fenced(t, "audit", "-C", audited+"box").exits(0)
	const want = `site       access  order    weakened  result
box.go:13  store   Release  Relaxed   needed: data-race in TestPutAndTake
box.go:17  load    Acquire  Relaxed   needed: data-race in TestPutAndTake
box.go:25  load    Acquire  Relaxed   stays: callers may rely on it.
box.go:30  fence   SeqCst   AcqRel    needed: assertion in TestRaise
github.com/fenced-go/fenced/cmd/fenced/testdata/audit/box: holds: 4 weakenings tried; needed: 3; stays: 1
`
	got := strings.ReplaceAll(run.stdout.String(), `\`, "/")
	got = strings.ReplaceAll(got, "testdata/audit/box/", "")
	if strings.Join(strings.Fields(got), " ") != strings.Join(strings.Fields(want), " ") || run.stderr.Len() > 0 {
		t.Errorf("got:\n%s%s\nwant:\n%s", got, &run.stderr, want)
	}
}

func TestAuditTakesGoTestFlags(t *testing.T) {
	fenced(t, "audit", "-run", "Full/new", "-cover", audited+"box").exits(0).prints("1 weakening tried; stays: 1")
	fenced(t, "audit", audited+"box", "-skip", "Full", "-v").exits(0).
		prints("3 weakenings tried", "b.full.Store(true, mem.Release)", "the execution:", "both were alone")
}

func TestAuditFindsTheNeedlessHalf(t *testing.T) {
	run := fenced(t, "audit", "-json", "-run", "Publish/new", audited+"loose", suite+"empty").exits(1)
	var loose, empty checker.OrderAudit
	decoder := json.NewDecoder(strings.NewReader(run.stdout.String()))
	must(t, decoder.Decode(&loose))
	must(t, decoder.Decode(&empty))
	var rows []string
	for _, o := range loose.Orders {
		rows = append(rows, o.Weakened+" "+o.Result)
	}
	if got := strings.Join(rows, ", "); got != "Acquire needed, Release can be weaker, Relaxed needed" ||
		loose.Verdict != checker.Violated || empty.Verdict != checker.Undecided || strings.Contains(run.stdout.String(), ":null") {
		t.Errorf("the rows are %q in:\n%s", got, &run.stdout)
	}
}

func TestAuditStopsAtAFailingBaseline(t *testing.T) {
	fenced(t, "audit", audited+"racy").exits(1).prints("data-race", "the tests fail with nothing weakened")
}

func TestAuditIsUndecidedAfterALimit(t *testing.T) {
	fenced(t, "audit", "-run", "Raise", audited+"box", "-args", "-limit=3").exits(3).prints("undecided: there are more executions than the limit of 3")
	fenced(t, "audit", "-run", "Raise", audited+"box", "-args", "-limit=2").exits(3).prints("TestRaise is not exhaustive")
}

func TestAuditOfNothingIsUndecided(t *testing.T) {
	fenced(t, "audit", suite+"empty", "./testdata/nomem").exits(3).prints("empty: nothing to audit").warns("no call of checker.Explore")
}

func TestAuditGoesOnAfterAFailedBuild(t *testing.T) {
	fenced(t, "audit", "./testdata/broken", audited+"loose").exits(2).warns("build failed").prints("can be weaker")
	fenced(t, "audit", "-count", "many", audited+"loose").exits(2).warns("many")
	fenced(t, keeperName).exits(2).warns("only for")
}
