//go:build !race && !purego

#include "textflag.h"

// func StoreRelease32(word *uint32, value uint32)
TEXT ·StoreRelease32(SB), NOSPLIT, $0-12
	MOVQ word+0(FP), AX
	MOVL value+8(FP), BX
	MOVL BX, (AX)
	RET

// func StoreRelease64(word *uint64, value uint64)
TEXT ·StoreRelease64(SB), NOSPLIT, $0-16
	MOVQ word+0(FP), AX
	MOVQ value+8(FP), BX
	MOVQ BX, (AX)
	RET

// A locked instruction drains the store buffer as MFENCE does, and costs less.
// func FullFence()
TEXT ·FullFence(SB), NOSPLIT, $8-0
	LOCK
	ORL $0, 0(SP)
	RET

// func Pause(count uint32)
TEXT ·Pause(SB), NOSPLIT, $0-4
	MOVL count+0(FP), AX

again:
	PAUSE
	DECL AX
	JNZ  again
	RET

// func Prefetch(address unsafe.Pointer)
TEXT ·Prefetch(SB), NOSPLIT, $0-8
	MOVQ       address+0(FP), AX
	PREFETCHT0 (AX)
	RET
