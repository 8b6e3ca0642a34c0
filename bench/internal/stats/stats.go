// Package stats summarizes samples in ways that an outlier cannot move far.
package stats

import "slices"

// Median is the middle of values, which must not be empty.
func Median(values []float64) float64 { return Quantile(values, 0.5) }

// Spread is the interquartile range as a share of the median.
func Spread(values []float64) float64 {
	return (Quantile(values, 0.75) - Quantile(values, 0.25)) / Median(values)
}

// Quantile interpolates between the two nearest values.
func Quantile(values []float64, q float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	position := q * float64(len(sorted)-1)
	below := int(position)
	above := min(below+1, len(sorted)-1)
	return sorted[below] + (position-float64(below))*(sorted[above]-sorted[below])
}
