package goroutine

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"testing"
)

func TestIDIsTheOneInAStackTrace(t *testing.T) {
	var all sync.WaitGroup
	for range 100 {
		all.Go(func() {
			id, stack := Current().ID, string(debug.Stack())
			if !strings.HasPrefix(stack, fmt.Sprintf("goroutine %d ", id)) {
				t.Errorf("got %d in %.30q", id, stack)
			}
		})
	}
	all.Wait()
}

func atDepth(depth int) Identity {
	if depth == 0 {
		runtime.Gosched()
		return Current()
	}
	return atDepth(depth - 1)
}

func TestIdentityOutlastsAMoveOfTheStack(t *testing.T) {
	if before, after := Current(), atDepth(10_000); before != after {
		t.Errorf("%+v became %+v", before, after)
	}
}

func TestLiveGoroutinesShareNothing(t *testing.T) {
	const count = 100
	identities := make(chan Identity)
	for range count {
		go func() {
			identities <- Current()
			<-t.Context().Done()
		}()
	}
	ids, descriptors := map[int64]bool{}, map[uintptr]bool{}
	for range count {
		identity := <-identities
		if ids[identity.ID] || descriptors[identity.Descriptor] {
			t.Errorf("%+v is not new", identity)
		}
		ids[identity.ID], descriptors[identity.Descriptor] = true, identity.Descriptor != 0
	}
}

func BenchmarkCurrent(b *testing.B) {
	for b.Loop() {
		Current()
	}
}
