package main

import "testing"

func TestTable(t *testing.T) {
	got := table([]sample{
		{"Lock", tuned, 12}, {"Lock", "peer", 4}, {"Lock", purego, 30}, {"Add", tuned, 2}, {"Add", purego, 2},
		{"Lock", purego, 10}, {"Lock", tuned, 8}, {"Lock", "peer", 6},
		{"Lock", tuned, 10},
	})
	const want = `| Workload | Implementation | ns/op | Spread (IQR) | Time ÷ tuned |
| --- | --- | ---: | ---: | ---: |
| Lock | tuned | 10.0 | 20% | 1.00 |
| Lock | purego | 20.0 | 50% | 2.00 |
| Lock | peer | 5.0 | 20% | 0.50 |
| Add | tuned | 2.0 | 0% | 1.00 |
| Add | purego | 2.0 | 0% | 1.00 |
`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
