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

// The same for the last eight or four rows of a strip.
#define LOAD8(c0, c1) VMOVUPD (AX), c0; VMOVUPD 32(AX), c1; LEAQ (AX)(DX*8), AX
#define LOAD4(c0) VMOVUPD (AX), c0; LEAQ (AX)(DX*8), AX
#define SUBTRACT8(j, c0, c1) VBROADCASTSD (8*j)(BX), Y3; VFNMADD231PD Y3, Y0, c0; VFNMADD231PD Y3, Y1, c1
#define SUBTRACT4(j, c0) VBROADCASTSD (8*j)(BX), Y3; VFNMADD231PD Y3, Y0, c0
#define STORE8(c0, c1) VMOVUPD c0, (DI); VMOVUPD c1, 32(DI); LEAQ (DI)(DX*8), DI
#define STORE4(c0) VMOVUPD c0, (DI); LEAQ (DI)(DX*8), DI

#define NEXTSTEP(label) LEAQ (SI)(R8*8), SI; LEAQ (BX)(R9*8), BX; DECQ CX; JNZ label

// func stripAVX2(k int, c *float64, cStride int, a *float64, aStride int, b *float64, bStride, rows, aStep int)
TEXT ·stripAVX2(SB), NOSPLIT, $0-72
	MOVQ c+8(FP), R10
	MOVQ cStride+16(FP), DX
	MOVQ a+24(FP), R11
	MOVQ aStride+32(FP), R8
	MOVQ bStride+48(FP), R9
	MOVQ rows+56(FP), R12
	MOVQ aStep+64(FP), R13

tile:
	MOVQ k+0(FP), CX
	MOVQ b+40(FP), BX
	MOVQ R10, DI
	MOVQ R10, AX
	MOVQ R11, SI
	CMPQ R12, $8
	JEQ  eight
	JLT  four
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
	NEXTSTEP(step)

	STORE(Y4, Y5, Y6)
	STORE(Y7, Y8, Y9)
	STORE(Y10, Y11, Y12)
	STORE(Y13, Y14, Y15)
	ADDQ $96, R10
	LEAQ (R11)(R13*8), R11
	SUBQ $12, R12
	JNZ  tile
	VZEROUPPER
	RET

eight:
	LOAD8(Y4, Y5)
	LOAD8(Y7, Y8)
	LOAD8(Y10, Y11)
	LOAD8(Y13, Y14)

stepEight:
	VMOVUPD (SI), Y0
	VMOVUPD 32(SI), Y1
	SUBTRACT8(0, Y4, Y5)
	SUBTRACT8(1, Y7, Y8)
	SUBTRACT8(2, Y10, Y11)
	SUBTRACT8(3, Y13, Y14)
	NEXTSTEP(stepEight)

	STORE8(Y4, Y5)
	STORE8(Y7, Y8)
	STORE8(Y10, Y11)
	STORE8(Y13, Y14)
	VZEROUPPER
	RET

four:
	LOAD4(Y4)
	LOAD4(Y7)
	LOAD4(Y10)
	LOAD4(Y13)

stepFour:
	VMOVUPD (SI), Y0
	SUBTRACT4(0, Y4)
	SUBTRACT4(1, Y7)
	SUBTRACT4(2, Y10)
	SUBTRACT4(3, Y13)
	NEXTSTEP(stepFour)

	STORE4(Y4)
	STORE4(Y7)
	STORE4(Y10)
	STORE4(Y13)
	VZEROUPPER
	RET

// func packAVX2(dst, src *float64, stride, rows, k, height int)
TEXT ·packAVX2(SB), NOSPLIT, $0-48
	MOVQ  dst+0(FP), DI
	MOVQ  src+8(FP), SI
	MOVQ  stride+16(FP), R8
	MOVQ  k+32(FP), CX
	MOVQ  height+40(FP), R9
	SHLQ  $3, R8
	SHLQ  $3, R9
	MOVQ  R9, R10
	IMULQ CX, R10 // from one strip to the next

column:
	MOVQ SI, AX
	MOVQ DI, BX
	MOVQ rows+24(FP), DX
	CMPQ R9, $96
	JNE  fours
	MOVQ $32, R11
	JMP  more

twelves:
	PREFETCHT0 (AX)(R8*2)
	PREFETCHT0 64(AX)(R8*2)
	VMOVUPD    (AX), Y0
	VMOVUPD    32(AX), Y1
	VMOVUPD    64(AX), Y2
	VMOVUPD    Y0, (BX)
	VMOVUPD    Y1, 32(BX)
	VMOVUPD    Y2, 64(BX)
	ADDQ       $96, AX
	ADDQ       R10, BX
	SUBQ       $12, DX

more:
	CMPQ  DX, $12
	JGE   twelves
	TESTQ DX, DX
	JZ    next
	JMP   four

fours:
	MOVQ R10, R11

four:
	PREFETCHT0 (AX)(R8*2)
	VMOVUPD    (AX), Y0
	VMOVUPD    Y0, (BX)
	ADDQ       $32, AX
	ADDQ       R11, BX
	SUBQ       $4, DX
	JNZ        four

next:
	ADDQ R8, SI
	ADDQ R9, DI
	DECQ CX
	JNZ  column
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
