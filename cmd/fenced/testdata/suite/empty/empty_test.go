package empty

import (
	"testing"

	"github.com/fenced-go/fenced/mem"
)

func TestHasTheTagButRecordsNothing(t *testing.T) {
	if !mem.Checked {
		t.Error("the tag is off")
	}
}
