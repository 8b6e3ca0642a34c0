//go:build !purego

#include "textflag.h"

// func descriptor() uintptr
TEXT ·descriptor(SB), NOSPLIT, $0-8
	MOVD g, ret+0(FP)
	RET

// func descriptorWord(offset uintptr) int64
TEXT ·descriptorWord(SB), NOSPLIT, $0-16
	MOVD offset+0(FP), R0
	MOVD (g)(R0), R0
	MOVD R0, ret+8(FP)
	RET
