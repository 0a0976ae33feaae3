//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Throughout, DI points at the Small and SI at the pivot's column, R9 is the set of
// its nonzeros, and Y14 has every bit but the sign. Updates are not masked: they
// also change rows that have been eliminated, which are never read again.

// Four lanes of Small.seen for each set of four rows.
#define LANE(set, i) DATA seenRows<>+(32*set+8*i)(SB)/8, $(((set>>i)&1)*const_magnitudeBits)
#define LANES(set) LANE(set, 0); LANE(set, 1); LANE(set, 2); LANE(set, 3)
LANES(0); LANES(1); LANES(2); LANES(3); LANES(4); LANES(5); LANES(6); LANES(7)
LANES(8); LANES(9); LANES(10); LANES(11); LANES(12); LANES(13); LANES(14); LANES(15)
GLOBL seenRows<>(SB), RODATA|NOPTR, $512

// A slice's length follows its pointer.
#define LIST (Small_Steps+Steps_List)
#define VALUES (Small_Steps+Steps_Values)
#define ROWS (Small_Steps+Steps_Rows)

#define OPEN MOVQ s+0(FP), DI; VMOVDQU seenRows<>+480(SB), Y14

// COLUMN sets r to the address of column j.
#define COLUMN(j, r) MOVQ Small_stride(DI), r; IMULQ j, r; LEAQ (DI)(r*8), r

// SEE shows a scan those of the four rows around j that are in the set. It stores a
// whole vector, which the scan can load without waiting.
#define SEE(set, j) \
	MOVQ    j, CX; \
	ANDQ    $-4, CX; \
	SHRXQ   CX, set, DX; \
	ANDL    $15, DX; \
	SHLL    $5, DX; \
	LEAQ    seenRows<>(SB), R9; \
	VMOVDQU (R9)(DX*1), Y0; \
	VMOVDQU Y0, Small_seen(DI)(CX*8)

// SCAN sets X4 to the largest magnitude in the column and R9 to its nonzeros. It goes
// up from the last row to the first that is live.
#define SCAN \
	TZCNTQ       Small_live(DI), DX; \
	MOVQ         Small_stride(DI), CX; \
	VPXOR        Y3, Y3, Y3; \
	VPXOR        Y4, Y4, Y4; \
	XORL         R9, R9; \
octets: \
	SUBQ         $8, CX; \
	VMOVUPD      (SI)(CX*8), Y0; \
	VMOVUPD      32(SI)(CX*8), Y1; \
	VANDPD       Small_seen(DI)(CX*8), Y0, Y0; \
	VANDPD       Small_seen+32(DI)(CX*8), Y1, Y1; \
	VMAXPD       Y0, Y1, Y2; \
	VMAXPD       Y2, Y4, Y4; \
	VPCMPGTQ     Y3, Y0, Y0; \
	VPCMPGTQ     Y3, Y1, Y1; \
	VMOVMSKPD    Y0, R10; \
	VMOVMSKPD    Y1, R11; \
	SHLL         $4, R11; \
	ORL          R11, R10; \
	SHLXQ        CX, R10, R10; \
	ORQ          R10, R9; \
	CMPQ         CX, DX; \
	JG           octets; \
	VEXTRACTF128 $1, Y4, X0; \
	VMAXPD       X0, X4, X4; \
	VPERMILPD    $1, X4, X0; \
	VMAXSD       X0, X4, X4

// func scanAVX2(s *Small, j int) (c Column)
TEXT ·scanAVX2(SB), NOSPLIT, $0-32
	OPEN
	MOVQ   j+8(FP), AX
	COLUMN(AX, SI)
	MOVQ   Small_live(DI), BX
	MOVQ   BX, R8
	BTRQ   AX, R8
	SEE(R8, AX)
	SCAN
	VMOVSD X4, c_Largest+16(FP)
	MOVQ   R9, c_Nonzeros+24(FP)
	SEE(BX, AX)
	VZEROUPPER
	RET

// STEP records the pivot in rows j and k, which has so many columns and values of D.
// It sets R10 to the place of those values and R8 to the number of nonzeros, and
// asks for the memory that the next steps will write.
#define STEP(j, k, columns, d) \
	POPCNTQ    R9, R8; \
	MOVQ       (LIST+8)(DI), CX; \
	LEAQ       (CX)(CX*2), DX; \
	ADDQ       LIST(DI), DX; \
	MOVB       j, (DX); \
	MOVB       k, 1(DX); \
	MOVB       R8, 2(DX); \
	INCQ       (LIST+8)(DI); \
	MOVQ       (VALUES+8)(DI), CX; \
	MOVQ       VALUES(DI), R10; \
	LEAQ       (R10)(CX*8), R10; \
	LEAQ       d(CX)(R8*columns), CX; \
	MOVQ       CX, (VALUES+8)(DI); \
	ADDQ       R8, (ROWS+8)(DI); \
	LEAQ       (R8*columns), CX; \
	IMULQ      R8, CX; \
	ADDQ       CX, Small_Flops(DI); \
	PREFETCHT0 512(R10); \
	PREFETCHT0 576(R10)

// The update goes by rounds. Each takes four groups of four rows that have a nonzero,
// and applies them to the columns that count there: the candidates, and the others
// up to the last of those rows. A group is repeated if there are too few, to no harm
// since all are read before any is written. Every round also lists its columns as
// rows of L, and the last one has them all.

// GROUPS sets groups to the first row of each group with a nonzero.
#define GROUPS(groups) \
	MOVQ R9, CX; \
	SHRQ $1, CX; \
	ORQ  R9, CX; \
	MOVQ CX, DX; \
	SHRQ $2, DX; \
	ORQ  CX, DX; \
	MOVQ $0x1111111111111111, CX; \
	ANDQ CX, DX; \
	MOVQ DX, groups

// NEXT moves the first group in CX to r, or repeats the one before.
#define NEXT(before, r) TZCNTQ CX, r; CMOVQCS before, r; BLSRQ CX, CX

// ROUND sets R12 to R15 to the next groups, and BX to their columns.
#define ROUND(groups) \
	MOVQ   groups, CX; \
	TZCNTQ CX, R12; \
	BLSRQ  CX, CX; \
	NEXT(R12, R13); \
	NEXT(R13, R14); \
	NEXT(R14, R15); \
	MOVQ   CX, groups; \
	LEAQ   4(R15), CX; \
	BZHIQ  CX, R9, BX; \
	MOVQ   Small_candidates(DI), CX; \
	ANDQ   R9, CX; \
	ORQ    CX, BX

// ENDS sets R10 and R11 to the ends of the step's values and rows. The next row of L
// goes to R8 from there, which FIRSTROW sets to minus the number of nonzeros.
#define ENDS \
	MOVQ (VALUES+8)(DI), CX; \
	MOVQ VALUES(DI), R10; \
	LEAQ (R10)(CX*8), R10; \
	MOVQ ROWS(DI), R11; \
	ADDQ (ROWS+8)(DI), R11

#define FIRSTROW POPCNTQ R9, R8; NEGQ R8

// NEXTCOLUMN lists the first column in BX, whose number it leaves in AX and whose
// address in DX.
#define NEXTCOLUMN TZCNTQ BX, AX; MOVB AX, (R11)(R8*1); COLUMN(AX, DX)

#define LOADGROUPS(base, a, b, c, d) \
	VMOVUPD (base)(R12*8), a; \
	VMOVUPD (base)(R13*8), b; \
	VMOVUPD (base)(R14*8), c; \
	VMOVUPD (base)(R15*8), d

#define STOREGROUPS(base, a, b, c, d) \
	VMOVUPD a, (base)(R12*8); \
	VMOVUPD b, (base)(R13*8); \
	VMOVUPD c, (base)(R14*8); \
	VMOVUPD d, (base)(R15*8)

// ONE sets l to a group of the column of L, and sum to its new Subtracted.
#define ONE(group, l, sum) \
	VMULPD (SI)(group*8), Y11, l; \
	VMULPD (SI)(group*8), l, sum; \
	VANDPD Y14, sum, sum; \
	VADDPD (DX)(group*8), sum, sum

// ELIMINATE takes row AX, whose pivot is in X5 and which is no longer live or seen.
#define ELIMINATE(groups) \
	STEP(AX, AX, 1, 1); \
	VMOVMSKPD    X5, CX; \
	ANDL         $1, CX; \
	ADDQ         CX, Small_Negatives(DI); \
	MOVQ         $0x3ff0000000000000, CX; \
	VMOVQ        CX, X11; \
	VDIVSD       X5, X11, X11; \
	VMOVSD       X11, (R10); \
	TESTQ        R9, R9; \
	JZ           eliminated; \
	VBROADCASTSD X11, Y11; \
	GROUPS(groups); \
	ENDS; \
rounds: \
	ROUND(groups); \
	LEAQ         Small_Subtracted(DI), DX; \
	ONE(R12, Y0, Y4); \
	ONE(R13, Y1, Y5); \
	ONE(R14, Y2, Y6); \
	ONE(R15, Y3, Y7); \
	STOREGROUPS(DX, Y4, Y5, Y6, Y7); \
	FIRSTROW; \
columns: \
	NEXTCOLUMN; \
	VBROADCASTSD (SI)(AX*8), Y8; \
	LOADGROUPS(DX, Y4, Y5, Y6, Y7); \
	VFNMADD231PD Y8, Y0, Y4; \
	VFNMADD231PD Y8, Y1, Y5; \
	VFNMADD231PD Y8, Y2, Y6; \
	VFNMADD231PD Y8, Y3, Y7; \
	STOREGROUPS(DX, Y4, Y5, Y6, Y7); \
	VMULSD       X8, X11, X8; \
	VMOVSD       X8, (R10)(R8*8); \
	INCQ         R8; \
	BLSRQ        BX, BX; \
	JNZ          columns; \
	CMPQ         groups, $0; \
	JNE          rounds; \
eliminated:

// func eliminateAVX2(s *Small, j int, pivot float64, nonzeros uint64)
TEXT ·eliminateAVX2(SB), NOSPLIT, $8-32
	OPEN
	MOVQ   j+8(FP), AX
	COLUMN(AX, SI)
	MOVQ   Small_live(DI), BX
	BTRQ   AX, BX
	MOVQ   BX, Small_live(DI)
	SEE(BX, AX)
	VMOVSD pivot+16(FP), X5
	MOVQ   nonzeros+24(FP), R9
	ELIMINATE((SP))
	VZEROUPPER
	RET

// func takeEasyAVX2(s *Small, waiting uint64, easy *Easy) (left uint64, c Column)
TEXT ·takeEasyAVX2(SB), NOSPLIT, $8-48
	OPEN
	MOVQ easy+16(FP), BX
	VMOVSD Easy_Clear(BX), X9
	VMOVSD Easy_Floor(BX), X10
	VMOVSD Easy_Growth(BX), X12

	// X13 has the bits of a pivot that count: the sign too if it must be positive.
	MOVBQZX Easy_Definite(BX), CX
	SHLQ    $63, CX
	VMOVQ   CX, X13
	VPOR    X14, X13, X13
	MOVQ    waiting+8(FP), AX

next:
	MOVQ     AX, left+24(FP)
	TZCNTQ   AX, AX
	JC       none
	COLUMN(AX, SI)
	MOVQ     Small_live(DI), BX
	BTRQ     AX, BX
	SEE(BX, AX)
	VMOVSD   (SI)(AX*8), X5
	VANDPD   X13, X5, X6
	VADDSD   Small_Subtracted(DI)(AX*8), X10, X7
	VMULSD   X9, X7, X7
	SCAN
	VUCOMISD X7, X6
	JLS      hard
	VMULSD   X12, X6, X6
	VUCOMISD X4, X6
	JCS      hard
	MOVQ     BX, Small_live(DI)
	ELIMINATE((SP))
	MOVQ     left+24(FP), AX
	BLSRQ    AX, AX
	JMP      next

none:
	MOVQ $0, c_Largest+32(FP)
	MOVQ $0, c_Nonzeros+40(FP)
	VZEROUPPER
	RET

hard:
	VMOVSD X4, c_Largest+32(FP)
	MOVQ   R9, c_Nonzeros+40(FP)
	MOVQ   Small_live(DI), BX
	SEE(BX, AX)
	VZEROUPPER
	RET

// TWO is ONE for a pair of columns, of which the second is at AX. It keeps the new
// Subtracted on the stack, for want of registers.
#define TWO(group, first, second, offset) \
	VMOVUPD     (SI)(group*8), Y8; \
	VMOVUPD     (AX)(group*8), Y9; \
	VMULPD      Y11, Y8, first; \
	VFMADD231PD Y12, Y9, first; \
	VMULPD      Y12, Y8, second; \
	VFMADD231PD Y13, Y9, second; \
	VMULPD      first, Y8, Y8; \
	VMULPD      second, Y9, Y9; \
	VANDPD      Y14, Y8, Y8; \
	VANDPD      Y14, Y9, Y9; \
	VADDPD      Y8, Y9, Y8; \
	VADDPD      (DX)(group*8), Y8, Y8; \
	VMOVUPD     Y8, offset(SP)

#define UPDATETWO(first, second, c) VFNMADD231PD Y8, first, c; VFNMADD231PD Y9, second, c

// func eliminatePairAVX2(s *Small, j, k int, a, b, c float64, nonzeros uint64)
TEXT ·eliminatePairAVX2(SB), NOSPLIT, $152-56
	MOVQ   s+0(FP), DI
	MOVQ   j+8(FP), AX
	MOVQ   k+16(FP), R12
	COLUMN(AX, SI)
	COLUMN(R12, R13)
	MOVQ   R13, 136(SP)
	MOVQ   Small_live(DI), BX
	BTRQ   AX, BX
	BTRQ   R12, BX
	MOVQ   BX, Small_live(DI)
	SEE(BX, AX)
	SEE(BX, R12)
	MOVQ   nonzeros+48(FP), R9
	STEP(AX, R12, 2, 3)
	VMOVSD a+24(FP), X11
	VMOVSD b+32(FP), X12
	VMOVSD c+40(FP), X13
	VMOVSD X11, (R10)
	VMOVSD X12, 8(R10)
	VMOVSD X13, 16(R10)
	TESTQ  R9, R9
	JZ     done
	LEAQ   24(R10)(R8*8), CX
	MOVQ   CX, 144(SP) // the end of the first column of L
	GROUPS(128(SP))
	ENDS

rounds:
	ROUND(128(SP))
	VMOVDQU      seenRows<>+480(SB), Y14
	VBROADCASTSD a+24(FP), Y11
	VBROADCASTSD b+32(FP), Y12
	VBROADCASTSD c+40(FP), Y13
	LEAQ         Small_Subtracted(DI), DX
	MOVQ         136(SP), AX
	TWO(R12, Y0, Y4, 0)
	TWO(R13, Y1, Y5, 32)
	TWO(R14, Y2, Y6, 64)
	TWO(R15, Y3, Y7, 96)
	VMOVUPD      (SP), Y10
	VMOVUPD      32(SP), Y13
	VMOVUPD      64(SP), Y14
	STOREGROUPS(DX, Y10, Y13, Y14, Y8)
	VUNPCKLPD    X12, X11, X11 // a and b
	VMOVHPD      c+40(FP), X12, X12
	FIRSTROW

columns:
	NEXTCOLUMN
	MOVQ         136(SP), CX
	VBROADCASTSD (SI)(AX*8), Y8
	VBROADCASTSD (CX)(AX*8), Y9
	LOADGROUPS(DX, Y10, Y13, Y14, Y15)
	UPDATETWO(Y0, Y4, Y10)
	UPDATETWO(Y1, Y5, Y13)
	UPDATETWO(Y2, Y6, Y14)
	UPDATETWO(Y3, Y7, Y15)
	STOREGROUPS(DX, Y10, Y13, Y14, Y15)
	VMULPD       X8, X11, X8
	VFMADD231PD  X9, X12, X8
	MOVQ         144(SP), CX
	VMOVSD       X8, (CX)(R8*8)
	VMOVHPD      X8, (R10)(R8*8)
	INCQ         R8
	BLSRQ        BX, BX
	JNZ          columns
	CMPQ         128(SP), $0
	JNE          rounds

done:
	VZEROUPPER
	RET
