package ownchecks

import (
	"testing"

	"github.com/fenced-go/fenced/checker"
	"github.com/fenced-go/fenced/faa"
)

func TestWithCheck(t *testing.T) {
	checker.Check(t, func() { new(faa.Int64).Add(1) })
}
