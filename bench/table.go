package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fenced-go/fenced/bench/internal/stats"
)

const allocationUnit = "allocs/op"

func conditions(r *results) string {
	s := r.settings
	return fmt.Sprintf("%s, %s/%s, GOMAXPROCS=%s, %s.\nMedians of %s interleaved rounds, with samples of %s.\n",
		s["cpu"], s["goos"], s["goarch"], s["gomaxprocs"], s["go"], s["rounds"], s["sample-time"])
}

// lossTable lists the workloads in which a peer beats the tuned build, worst first.
func lossTable(r *results) string {
	speedup := func(w *workload) float64 { return w.find(tuned).speedup(w.fastestPeer()) }
	lost := slices.DeleteFunc(slices.Clone(r.workloads), func(w *workload) bool { return !isLoss(speedup(w)) })
	slices.SortStableFunc(lost, func(a, b *workload) int { return cmp.Compare(speedup(a), speedup(b)) })

	var text strings.Builder
	fmt.Fprintf(&text, "A peer is faster in %d of %d workloads.\n", len(lost), len(r.workloads))
	if len(lost) > 0 {
		text.WriteString("\n| Workload | Fastest peer | Ours, ns | Peer, ns | Speedup | Middle half |\n")
		text.WriteString("| --- | --- | ---: | ---: | ---: | ---: |\n")
	}
	for _, w := range lost {
		own, peer := w.find(tuned), w.fastestPeer()
		fmt.Fprintf(&text, "| %s | %s | %s | %s | %s× | %s |\n",
			w.name, peer.name, figure(own.time()), figure(peer.time()), ratio(speedup(w)), middleHalf(own, peer))
	}
	return text.String()
}

// isLoss is true of the speedups that print as less than 1.00.
func isLoss(speedup float64) bool { return speedup < 0.995 }

// groupTables gives a table to each group, and a row to each implementation.
func groupTables(r *results) string {
	var tables []string
	for _, group := range r.groups() {
		tables = append(tables, "### "+group[0].group+"\n\n"+groupTable(group))
	}
	return strings.Join(tables, "\n")
}

func (r *results) groups() (groups [][]*workload) {
	for i, w := range r.workloads {
		if i == 0 || w.group != r.workloads[i-1].group {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], w)
	}
	return groups
}

func groupTable(group []*workload) string {
	units := extraUnits(group)
	var text strings.Builder
	fmt.Fprintf(&text, "| Workload | Implementation | ns/op | Spread | Time ÷ tuned | %s |\n", strings.Join(units, " | "))
	fmt.Fprintf(&text, "| --- | --- | ---: | ---: | ---: |%s\n", strings.Repeat(" ---: |", len(units)))
	for _, w := range group {
		for _, s := range w.series {
			speedup := w.find(tuned).speedup(s)
			cell := ratio(speedup)
			if s.isPeer() && isLoss(speedup) {
				cell = "**" + cell + "**"
			}
			fmt.Fprintf(&text, "| %s | %s | %s | %.0f%% | %s |", w.name, s.name, figure(s.time()), 100*stats.Spread(s.values(timeUnit)), cell)
			for _, unit := range units {
				if values := s.values(unit); len(values) > 0 {
					text.WriteString(" " + metric(stats.Median(values), unit))
				}
				text.WriteString(" |")
			}
			text.WriteByte('\n')
		}
	}
	return text.String()
}

// extraUnits leaves out B/op, which is mostly set-up divided by the iterations.
func extraUnits(group []*workload) []string {
	metrics := map[string]float64{}
	for _, w := range group {
		for _, s := range w.series {
			for _, sample := range s.samples {
				maps.Copy(metrics, sample.Metrics)
			}
		}
	}
	for _, unit := range []string{timeUnit, allocationUnit, "B/op"} {
		delete(metrics, unit)
	}
	return append([]string{allocationUnit}, slices.Sorted(maps.Keys(metrics))...)
}

func metric(value float64, unit string) string {
	if unit == allocationUnit {
		return fmt.Sprint(value) // go test has rounded it down
	}
	return figure(value)
}

// ratio keeps a heavy loss from printing as zero.
func ratio(value float64) string {
	if value < 0.1 {
		return fmt.Sprintf("%.3f", value)
	}
	return fmt.Sprintf("%.2f", value)
}

// figure keeps about three digits, and never uses an exponent.
func figure(value float64) string {
	switch {
	case value >= 100:
		return fmt.Sprintf("%.0f", value)
	case value >= 10:
		return fmt.Sprintf("%.1f", value)
	default:
		return fmt.Sprintf("%.2f", value)
	}
}
