package arc

// A block's count has the owners in its low half and the weak references in its
// high half. One access then sees both, so the test for uniqueness needs no lock.
const (
	oneOwner = 1
	oneWeak  = 1 << 32

	// maxCount leaves room above it for every goroutine to overshoot at once, so
	// neither half wraps.
	maxCount = 1 << 30
)

func owners(count int64) int32 { return int32(count) }

func weaks(count int64) int32 { return int32(count >> 32) }
