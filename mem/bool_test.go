package mem_test

import (
	"testing"

	"github.com/fenced-go/fenced/mem"
)

func TestBool(t *testing.T) {
	checkVariable(t, new(mem.Bool), true, false)
	checkVariable(t, new(mem.Bool), false, true)
}
