//go:build !purego

#include "textflag.h"

// The 24 by 8 tile lives in Z8-Z31, three registers to a column. Z0-Z2 hold a
// column of A, and Z3 an entry of B in every lane. A tile of at most 16 or 8 rows
// uses only two or one of each three: the digit in a macro's name counts them.

// COLUMNS applies op to each column: its number, the register that holds that
// number (see CLAMP), and its vector registers.
#define COLUMNS(op) \
	op(0, R15, Z8, Z9, Z10); \
	op(1, R8, Z11, Z12, Z13); \
	op(2, R9, Z14, Z15, Z16); \
	op(3, R10, Z17, Z18, Z19); \
	op(4, R11, Z20, Z21, Z22); \
	op(5, R12, Z23, Z24, Z25); \
	op(6, R13, Z26, Z27, Z28); \
	op(7, R14, Z29, Z30, Z31)

// SEEK points DI at column r of C, whose stride in bytes is DX.
#define SEEK(r) MOVQ r, DI; IMULQ DX, DI; ADDQ 16(SP), DI

// LOAD and STORE move part g of column j under its mask, from the array at AX.
#define LOAD(j, g, c) KMOVB (4*j+g)(AX), K4; VMOVUPD.Z (64*g)(DI), K4, c
#define STORE(j, g, c) KMOVB (4*j+g)(AX), K4; VMOVUPD c, K4, (64*g)(DI)

// BELOW asks for the same column of the tile that comes next.
#define BELOW PREFETCHT0 248(DI); PREFETCHT0 312(DI); PREFETCHT0 376(DI)

#define LOAD1(j, r, c0, c1, c2) SEEK(r); LOAD(j, 0, c0)
#define LOAD2(j, r, c0, c1, c2) LOAD1(j, r, c0, c1, c2); LOAD(j, 1, c1)
#define LOAD3(j, r, c0, c1, c2) LOAD2(j, r, c0, c1, c2); LOAD(j, 2, c2); BELOW

#define STORE1(j, r, c0, c1, c2) SEEK(r); STORE(j, 0, c0)
#define STORE2(j, r, c0, c1, c2) STORE1(j, r, c0, c1, c2); STORE(j, 1, c1)
#define STORE3(j, r, c0, c1, c2) STORE2(j, r, c0, c1, c2); STORE(j, 2, c2)

#define READ1 VMOVUPD.Z (SI), K1, Z0
#define READ2 READ1; VMOVUPD.Z 64(SI), K2, Z1
#define READ3 READ2; VMOVUPD.Z 128(SI), K3, Z2

#define SUBTRACT1(j, r, c0, c1, c2) VBROADCASTSD (BX)(r*8), Z3; VFNMADD231PD Z3, Z0, c0
#define SUBTRACT2(j, r, c0, c1, c2) SUBTRACT1(j, r, c0, c1, c2); VFNMADD231PD Z3, Z1, c1
#define SUBTRACT3(j, r, c0, c1, c2) SUBTRACT2(j, r, c0, c1, c2); VFNMADD231PD Z3, Z2, c2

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
	COLUMNS(store); \
	VZEROUPPER; \
	RET

// CLAMP sets r to min(j, AX), so that a column past the last takes the addresses
// of the last. Even a masked access is slow on a page that is not mapped.
#define CLAMP(j, r) MOVQ $j, r; CMPQ AX, r; CMOVQLT AX, r

// func tileAVX512(k int, c *float64, cStride int, a *float64, aStride int, b *float64, bStride, lastCol int, masks *[8]uint32)
TEXT ·tileAVX512(SB), NOSPLIT, $24-72
	MOVQ k+0(FP), CX
	MOVQ c+8(FP), DI
	MOVQ cStride+16(FP), DX
	SHLQ $3, DX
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
	XORQ R15, R15
	CLAMP(1, R8)
	CLAMP(2, R9)
	CLAMP(3, R10)
	CLAMP(4, R11)
	CLAMP(5, R12)
	CLAMP(6, R13)
	CLAMP(7, R14)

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
