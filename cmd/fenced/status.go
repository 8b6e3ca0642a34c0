package main

import (
	"slices"

	"github.com/fenced-go/fenced/checker"
)

// status is the command's exit status.
type status int

const (
	statusHolds     status = 0
	statusViolated  status = 1
	statusBadInput  status = 2
	statusUndecided status = 3
)

var leastToMostSevere = []status{statusHolds, statusUndecided, statusViolated, statusBadInput}

func worse(a, b status) status {
	if slices.Index(leastToMostSevere, a) > slices.Index(leastToMostSevere, b) {
		return a
	}
	return b
}

func statusOf(verdict checker.Verdict) status {
	switch verdict {
	case checker.Holds:
		return statusHolds
	case checker.Violated:
		return statusViolated
	default:
		return statusUndecided
	}
}
