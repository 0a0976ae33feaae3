//go:build !purego

#include "textflag.h"

// The 24 by 8 tile lives in Z8-Z31, three registers to a column. Z0-Z2 hold a
// column of A, and Z3 an entry of B in every lane. A tile of at most 16 or 8 rows
// uses only two or one of each three: the digit in a macro's name counts them.

// COLUMNS applies op to each column: its number, its offset in B, its registers.
#define COLUMNS(op) \
	op(0, (BX), Z8, Z9, Z10); \
	op(1, (BX)(R8*8), Z11, Z12, Z13); \
	op(2, (BX)(R9*8), Z14, Z15, Z16); \
	op(3, (BX)(R10*8), Z17, Z18, Z19); \
	op(4, (BX)(R11*8), Z20, Z21, Z22); \
	op(5, (BX)(R12*8), Z23, Z24, Z25); \
	op(6, (BX)(R13*8), Z26, Z27, Z28); \
	op(7, (BX)(R14*8), Z29, Z30, Z31)

// LOAD and STORE move part g of column j, which starts at DI, under its mask
// from the array at AX. DX is C's stride.
#define LOAD(j, g, c) KMOVB (4*j+g)(AX), K4; VMOVUPD.Z (64*g)(DI), K4, c
#define STORE(j, g, c) KMOVB (4*j+g)(AX), K4; VMOVUPD c, K4, (64*g)(DI)
#define NEXT LEAQ (DI)(DX*8), DI

// BELOW asks for the same column of the tile that comes next.
#define BELOW PREFETCHT0 248(DI); PREFETCHT0 312(DI); PREFETCHT0 376(DI)

#define LOAD1(j, b, c0, c1, c2) LOAD(j, 0, c0); NEXT
#define LOAD2(j, b, c0, c1, c2) LOAD(j, 0, c0); LOAD(j, 1, c1); NEXT
#define LOAD3(j, b, c0, c1, c2) LOAD(j, 0, c0); LOAD(j, 1, c1); LOAD(j, 2, c2); BELOW; NEXT

#define STORE1(j, b, c0, c1, c2) STORE(j, 0, c0); NEXT
#define STORE2(j, b, c0, c1, c2) STORE(j, 0, c0); STORE(j, 1, c1); NEXT
#define STORE3(j, b, c0, c1, c2) STORE(j, 0, c0); STORE(j, 1, c1); STORE(j, 2, c2); NEXT

#define READ1 VMOVUPD.Z (SI), K1, Z0
#define READ2 READ1; VMOVUPD.Z 64(SI), K2, Z1
#define READ3 READ2; VMOVUPD.Z 128(SI), K3, Z2

#define SUBTRACT1(j, b, c0, c1, c2) VBROADCASTSD b, Z3; VFNMADD231PD Z3, Z0, c0
#define SUBTRACT2(j, b, c0, c1, c2) SUBTRACT1(j, b, c0, c1, c2); VFNMADD231PD Z3, Z1, c1
#define SUBTRACT3(j, b, c0, c1, c2) SUBTRACT2(j, b, c0, c1, c2); VFNMADD231PD Z3, Z2, c2

// TILE loads the tile, takes CX steps along A (at SI) and B (at BX), and stores it.
#define TILE(step, load, read, subtract, store) \
	COLUMNS(load); \
	PCALIGN $64; \
step: \
	read; \
	COLUMNS(subtract); \
	ADDQ (SP), SI; \
	ADDQ 8(SP), BX; \
	DECQ CX; \
	JNZ  step; \
	MOVQ 16(SP), DI; \
	COLUMNS(store); \
	VZEROUPPER; \
	RET

// OFFSET sets r to min(j, AX), so that a column past the last rereads the last.
#define OFFSET(j, r) MOVQ $j, r; CMPQ AX, r; CMOVQLT AX, r

// func tileAVX512(k int, c *float64, cStride int, a *float64, aStride int, b *float64, bStride, lastCol int, masks *[8]uint32)
TEXT ·tileAVX512(SB), NOSPLIT, $24-72
	MOVQ k+0(FP), CX
	MOVQ c+8(FP), DI
	MOVQ cStride+16(FP), DX
	MOVQ a+24(FP), SI
	MOVQ b+40(FP), BX

	// The frame holds the strides of A and B in bytes, and the address of C.
	MOVQ aStride+32(FP), AX
	SHLQ $3, AX
	MOVQ AX, (SP)
	MOVQ bStride+48(FP), AX
	SHLQ $3, AX
	MOVQ AX, 8(SP)
	MOVQ DI, 16(SP)

	MOVQ lastCol+56(FP), AX
	OFFSET(1, R8)
	OFFSET(2, R9)
	OFFSET(3, R10)
	OFFSET(4, R11)
	OFFSET(5, R12)
	OFFSET(6, R13)
	OFFSET(7, R14)

	// The first column is the longest, so its masks serve for A.
	MOVQ  masks+64(FP), AX
	KMOVB (AX), K1
	KMOVB 1(AX), K2
	KMOVB 2(AX), K3
	CMPL  (AX), $0x100
	JB    rows8
	CMPL  (AX), $0x10000
	JB    rows16
	TILE(step24, LOAD3, READ3, SUBTRACT3, STORE3)

rows16:
	TILE(step16, LOAD2, READ2, SUBTRACT2, STORE2)

rows8:
	TILE(step8, LOAD1, READ1, SUBTRACT1, STORE1)
