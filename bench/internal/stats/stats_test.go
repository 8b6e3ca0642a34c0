package stats

import "testing"

func TestAnOutlierMovesNeitherMedianNorSpread(t *testing.T) {
	for _, largest := range []float64{13, 1e9} {
		values := []float64{largest, 8, 12, 7, 9, 11}
		if median, spread := Median(values), Spread(values); median != 10 || spread != 0.35 {
			t.Errorf("%v has median %v and spread %v, want 10 and 0.35", values, median, spread)
		}
	}
}
