package logic

import (
	"fmt"

	"github.com/fenced-go/fenced/internal/event"
)

// Describe says what an access did to the named location, as a [Step] does.
func Describe(kind event.Kind, order event.Order, location string, old, value any) string {
	switch {
	case kind == event.Clear:
		return "emptied " + location
	case order == event.Plain && kind == event.Read:
		return "read " + location
	case order == event.Plain:
		return "wrote " + location
	case kind == event.Read:
		return fmt.Sprintf("loaded %v from %s (%s)", value, location, order.Words())
	case kind == event.Write:
		return fmt.Sprintf("stored %v in %s (%s)", value, location, order.Words())
	}
	return fmt.Sprintf("updated %s from %v to %v (%s)", location, old, value, order.Words())
}
