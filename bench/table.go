package main

import (
	"fmt"
	"slices"
	"strings"
)

// table gives a row to each implementation of each workload: tuned, purego, then
// the peers. The spread is the interquartile range as a share of the median.
func table(samples []sample) string {
	var workloads []string
	implementations := map[string][]string{}
	times := map[[2]string][]float64{}
	for _, s := range samples {
		if implementations[s.workload] == nil {
			workloads = append(workloads, s.workload)
			implementations[s.workload] = []string{tuned, purego}
		}
		if known := implementations[s.workload]; !slices.Contains(known, s.implementation) {
			implementations[s.workload] = append(known, s.implementation)
		}
		row := [2]string{s.workload, s.implementation}
		times[row] = append(times[row], s.nanoseconds)
	}

	var text strings.Builder
	text.WriteString("| Workload | Implementation | ns/op | Spread (IQR) | Time ÷ tuned |\n")
	text.WriteString("| --- | --- | ---: | ---: | ---: |\n")
	for _, workload := range workloads {
		baseline := quantile(times[[2]string{workload, tuned}], 0.5)
		for _, implementation := range implementations[workload] {
			row := times[[2]string{workload, implementation}]
			median := quantile(row, 0.5)
			spread := (quantile(row, 0.75) - quantile(row, 0.25)) / median
			fmt.Fprintf(&text, "| %s | %s | %.1f | %.0f%% | %.2f |\n", workload, implementation, median, 100*spread, median/baseline)
		}
	}
	return text.String()
}

// quantile interpolates between the two nearest values.
func quantile(values []float64, q float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	position := q * float64(len(sorted)-1)
	below := int(position)
	above := min(below+1, len(sorted)-1)
	return sorted[below] + (position-float64(below))*(sorted[above]-sorted[below])
}
