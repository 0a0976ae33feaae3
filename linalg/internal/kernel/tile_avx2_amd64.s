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

// Shifting a set of rows left by these puts each lane's bit in its sign.
DATA toSign<>+0(SB)/8, $0x38393a3b3c3d3e3f
DATA toSign<>+8(SB)/4, $0x34353637
GLOBL toSign<>(SB), RODATA|NOPTR, $12

// MASKS sets Y0-Y2 to the rows that count in column j.
#define MASKS(j) \
	VPBROADCASTD (4*j)(R10), Y3; \
	VPMOVZXBQ    toSign<>+0(SB), Y0; \
	VPMOVZXBQ    toSign<>+4(SB), Y1; \
	VPMOVZXBQ    toSign<>+8(SB), Y2; \
	VPSLLVQ      Y0, Y3, Y0; \
	VPSLLVQ      Y1, Y3, Y1; \
	VPSLLVQ      Y2, Y3, Y2

#define LOADMASKED(j, c0, c1, c2) \
	MASKS(j); \
	VMASKMOVPD (AX), Y0, c0; \
	VMASKMOVPD 32(AX), Y1, c1; \
	VMASKMOVPD 64(AX), Y2, c2; \
	LEAQ       (AX)(DX*8), AX

#define STOREMASKED(j, c0, c1, c2) \
	MASKS(j); \
	VMASKMOVPD c0, Y0, (DI); \
	VMASKMOVPD c1, Y1, 32(DI); \
	VMASKMOVPD c2, Y2, 64(DI); \
	LEAQ       (DI)(DX*8), DI

// CLAMP sets r to the lesser of j and the last column.
#define CLAMP(j, r) MOVQ $j, r; CMPQ r, AX; CMOVQGT AX, r

#define SUBTRACTAT(r, c0, c1, c2) \
	VBROADCASTSD (BX)(r*8), Y3; \
	VFNMADD231PD Y3, Y0, c0; \
	VFNMADD231PD Y3, Y1, c1; \
	VFNMADD231PD Y3, Y2, c2

// func edgeAVX2(k int, c *float64, cStride int, a *float64, aStride int, b *float64, bStride, lastCol int, masks *[wideTileCols]uint32)
TEXT ·edgeAVX2(SB), NOSPLIT, $96-72
	MOVQ k+0(FP), CX
	MOVQ c+8(FP), DI
	MOVQ cStride+16(FP), DX
	MOVQ a+24(FP), SI
	MOVQ aStride+32(FP), R8
	MOVQ b+40(FP), BX
	MOVQ bStride+48(FP), R9
	MOVQ lastCol+56(FP), AX
	MOVQ masks+64(FP), R10
	CLAMP(1, R11)
	CLAMP(2, R12)
	CLAMP(3, R13)

	MOVQ    DI, AX
	LOADMASKED(0, Y4, Y5, Y6)
	VMOVUPD Y0, (SP) // No register is free for the masks of A.
	VMOVUPD Y1, 32(SP)
	VMOVUPD Y2, 64(SP)
	LOADMASKED(1, Y7, Y8, Y9)
	LOADMASKED(2, Y10, Y11, Y12)
	LOADMASKED(3, Y13, Y14, Y15)

step:
	VMOVUPD    (SP), Y0
	VMOVUPD    32(SP), Y1
	VMOVUPD    64(SP), Y2
	VMASKMOVPD (SI), Y0, Y0
	VMASKMOVPD 32(SI), Y1, Y1
	VMASKMOVPD 64(SI), Y2, Y2
	SUBTRACT(0, Y4, Y5, Y6)
	SUBTRACTAT(R11, Y7, Y8, Y9)
	SUBTRACTAT(R12, Y10, Y11, Y12)
	SUBTRACTAT(R13, Y13, Y14, Y15)
	LEAQ       (SI)(R8*8), SI
	LEAQ       (BX)(R9*8), BX
	DECQ       CX
	JNZ        step

	STOREMASKED(0, Y4, Y5, Y6)
	STOREMASKED(1, Y7, Y8, Y9)
	STOREMASKED(2, Y10, Y11, Y12)
	STOREMASKED(3, Y13, Y14, Y15)
	VZEROUPPER
	RET
