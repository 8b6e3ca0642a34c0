package main

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/fenced-go/fenced/bench/internal/region"
)

// The regions of the page that this command owns.
const (
	conditionsRegion = "conditions"
	targetsRegion    = "targets"
	lossesRegion     = "losses"
	workloadsRegion  = "workloads"
)

func checkPage(path string) error {
	return region.Check(path, conditionsRegion, targetsRegion, lossesRegion, workloadsRegion)
}

// writePage also writes the chart: page.svg beside page.md.
func writePage(path string, r *results, targets []target) error {
	if err := r.checkWorkloads(targets); err != nil {
		return err
	}
	err := region.Rewrite(path, map[string]string{
		conditionsRegion: conditions(r),
		targetsRegion:    targetTable(r, targets),
		lossesRegion:     lossTable(r),
		workloadsRegion:  groupTables(r),
	})
	if err != nil {
		return err
	}
	return os.WriteFile(strings.TrimSuffix(path, filepath.Ext(path))+".svg", []byte(chart(r)), 0o666)
}

// report ends with the verdicts, where a terminal leaves them in view.
func report(r *results, targets []target) string {
	return conditions(r) + "\n" + groupTables(r) + "\n### Losses\n\n" + lossTable(r) + "\n### Targets\n\n" + targetTable(r, targets)
}
