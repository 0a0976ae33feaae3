//go:build !purego

#include "textflag.h"

// The 12 by 4 tile lives in Y4-Y15, three registers to a column. Y0-Y2 hold a
// column of A, and Y3 an entry of B in every lane.

// LOAD also asks for the same column of the tile below, which comes next.
#define LOAD(c0, c1, c2) \
	VMOVUPD    (AX), c0; \
	VMOVUPD    32(AX), c1; \
	VMOVUPD    64(AX), c2; \
	PREFETCHT0 120(AX); \
	PREFETCHT0 184(AX); \
	LEAQ       (AX)(DX*8), AX

#define SUBTRACT(j, c0, c1, c2) \
	VBROADCASTSD (8*j)(BX), Y3; \
	VFNMADD231PD Y3, Y0, c0; \
	VFNMADD231PD Y3, Y1, c1; \
	VFNMADD231PD Y3, Y2, c2

#define STORE(c0, c1, c2) \
	VMOVUPD c0, (DI); \
	VMOVUPD c1, 32(DI); \
	VMOVUPD c2, 64(DI); \
	LEAQ    (DI)(DX*8), DI

// func tileAVX2(k int, c *float64, cStride int, a *float64, aStride int, b *float64, bStride int)
TEXT ·tileAVX2(SB), NOSPLIT, $0-56
	MOVQ k+0(FP), CX
	MOVQ c+8(FP), DI
	MOVQ cStride+16(FP), DX
	MOVQ a+24(FP), SI
	MOVQ aStride+32(FP), R8
	MOVQ b+40(FP), BX
	MOVQ bStride+48(FP), R9

	MOVQ DI, AX
	LOAD(Y4, Y5, Y6)
	LOAD(Y7, Y8, Y9)
	LOAD(Y10, Y11, Y12)
	LOAD(Y13, Y14, Y15)

	PCALIGN $32

step:
	VMOVUPD (SI), Y0
	VMOVUPD 32(SI), Y1
	VMOVUPD 64(SI), Y2
	SUBTRACT(0, Y4, Y5, Y6)
	SUBTRACT(1, Y7, Y8, Y9)
	SUBTRACT(2, Y10, Y11, Y12)
	SUBTRACT(3, Y13, Y14, Y15)
	LEAQ    (SI)(R8*8), SI
	LEAQ    (BX)(R9*8), BX
	DECQ    CX
	JNZ     step

	STORE(Y4, Y5, Y6)
	STORE(Y7, Y8, Y9)
	STORE(Y10, Y11, Y12)
	STORE(Y13, Y14, Y15)
	VZEROUPPER
	RET
