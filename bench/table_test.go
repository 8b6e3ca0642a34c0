package main

import "testing"

func TestGroupTables(t *testing.T) {
	checkText(t, groupTables(sample(t)), `### lock

| Workload | Implementation | ns/op | Spread | Time ÷ tuned | allocs/op |
| --- | --- | ---: | ---: | ---: | ---: |
| Lock | tuned | 10.0 | 20% | 1.00 | 0 |
| Lock | purego | 2.00 | 0% | 0.20 | 0 |
| Lock | slow | 30.0 | 13% | 3.00 | 1 |
| Lock | fast | 5.00 | 20% | **0.50** | 0 |

### ring

| Workload | Implementation | ns/op | Spread | Time ÷ tuned | allocs/op | p99-ns |
| --- | --- | ---: | ---: | ---: | ---: | ---: |
| Ping | tuned | 200 | 0% | 1.00 | 0 | 450 |
| Ping | purego | 400 | 0% | 2.00 | 0 | 900 |
| Ping | chan<-int | 800 | 0% | 4.00 | 0 | |
`)
}

func TestLossTableNamesTheFastestPeer(t *testing.T) {
	checkText(t, lossTable(sample(t)), `A peer is faster in 1 of 2 workloads.

| Workload | Fastest peer | Ours, ns | Peer, ns | Speedup | Middle half |
| --- | --- | ---: | ---: | ---: | ---: |
| Lock | fast | 10.0 | 5.00 | 0.50× | 0.50–0.50 |
`)
}

func TestTargetTable(t *testing.T) {
	targets := []target{{"just", "Lock", "slow", 3}, {"not run", "Add", "slow", 1}, {"not quite", "Lock", "slow", 3.001}}
	checkText(t, targetTable(sample(t), targets), `1 of 2 targets are met.

| Work | Workload | Peer | Ours, ns | Peer, ns | Wanted | Measured | Middle half | Verdict |
| --- | --- | --- | ---: | ---: | ---: | ---: | ---: | --- |
| just | Lock | slow | 10.0 | 30.0 | 3.00× | 3.00× | 2.50–3.50 | met |
| not quite | Lock | slow | 10.0 | 30.0 | 3.0010× | 3.0000× | 2.50–3.50 | **missed** |
`)
}
