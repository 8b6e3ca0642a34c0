package wake

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/fenced-go/fenced/internal/arch"
	"github.com/fenced-go/fenced/mem"
)

// The modes of the two fences. A process moves through them in this order, and
// may end up symmetric again.
const (
	symmetric  = iota // each side runs a real fence
	asymmetric        // the heavy side has the kernel run one on every thread
	retiring          // light fences are real again, but earlier ones were not
)

var (
	mode    uint32
	enable  sync.Once
	barrier = processBarrier // a test replaces it
)

// Prepare asks the kernel, once, for what makes [LightFence] free. The fences are
// correct without it, and meanwhile: Linux takes milliseconds to answer.
func Prepare() {
	if arch.Tuned && !mem.Checked {
		enable.Do(func() { go becomeAsymmetric() })
	}
}

func becomeAsymmetric() {
	if registerBarrier() && barrier() {
		atomic.StoreUint32(&mode, asymmetric)
	}
}

// LightFence is an AcqRel fence, and is SeqCst with respect to every [HeavyFence].
// Two light fences do not order a store before a load, though the checker takes
// them to, so no algorithm may depend on that.
func LightFence() {
	if mem.Checked {
		mem.Fence(mem.SeqCst)
	} else if arch.Tuned && atomic.LoadUint32(&mode) != asymmetric {
		arch.FullFence()
	}
}

// HeavyFence is a SeqCst fence that may cost a system call.
func HeavyFence() {
	// This comes before the load of mode. If that finds it symmetric, a light fence
	// that finds otherwise is later, and so is after the caller's stores.
	mem.Fence(mem.SeqCst)
	if arch.Tuned && atomic.LoadUint32(&mode) != symmetric && !barrier() {
		retire()
	}
}

// retire copes with a barrier that has stopped working, as when a process installs
// a system call filter.
func retire() {
	atomic.CompareAndSwapUint32(&mode, asymmetric, retiring)
	// This stops the world, which synchronizes with every goroutine that may have
	// skipped its fence.
	runtime.ReadMemStats(new(runtime.MemStats))
	atomic.StoreUint32(&mode, symmetric)
}
