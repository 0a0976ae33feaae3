//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Throughout, DI points at the Small, R8 is its stride in bytes, and CX is the
// first row of the strip at hand. Updates are not masked: they also change rows
// that have been eliminated, which are never read again.

DATA firstRows<>+0(SB)/4, $0x03020100
GLOBL firstRows<>(SB), RODATA|NOPTR, $4

#define OPEN MOVQ s+0(FP), DI; MOVQ Small_stride(DI), R8; SHLQ $3, R8

// COLUMN turns the number of a column into its address.
#define COLUMN(j) IMULQ R8, j; ADDQ DI, j

// SPREAD puts the integer in r into every lane of y, whose low half is x.
#define SPREAD(r, x, y) VMOVQ r, x; VPBROADCASTQ x, y

// RAISE raises the lanes of best to those of key, where the sign of chosen is set.
#define RAISE(key, chosen, best) VPCMPGTQ best, key, Y3; VPAND chosen, Y3, Y3; VBLENDVPD Y3, key, best, best

// SCAN takes in four rows, whose numbers are in Y8.
#define SCAN(offset) \
	VPAND   offset(SI), Y10, Y0; \
	VPOR    Y8, Y0, Y0; \
	VPXOR   Y8, Y11, Y1; \
	VPSLLVQ Y1, Y13, Y2; \
	VPSLLVQ Y1, Y12, Y1; \
	RAISE(Y0, Y1, Y4); \
	RAISE(Y0, Y2, Y5); \
	VPADDQ  Y9, Y8, Y8

// func scanAVX2(s *Small, j int, among uint64) (largest, strongest uint64)
TEXT ·scanAVX2(SB), NOSPLIT, $0-40
	OPEN
	MOVQ      j+8(FP), SI
	MOVQ      Small_live(DI), AX
	BTRQ      SI, AX
	SPREAD(AX, X12, Y12)
	ANDQ      among+16(FP), AX
	SPREAD(AX, X13, Y13)
	COLUMN(SI)
	VPMOVZXBQ firstRows<>(SB), Y8
	MOVQ      $4, AX
	SPREAD(AX, X9, Y9)
	VPCMPEQQ  Y11, Y11, Y11
	VPSRLQ    $1, Y11, Y10
	VPSRLQ    $58, Y11, Y11 // 63: a row's bit, shifted by 63 - row, is the sign
	VPXOR     Y11, Y10, Y10 // the bits of a magnitude that are compared
	VPXOR     Y4, Y4, Y4
	VPXOR     Y5, Y5, Y5

strips:
	SCAN(0)
	SCAN(32)
	SCAN(64)
	SCAN(96)
	ADDQ $128, SI
	SUBQ $128, R8
	JNZ  strips

	// Interleave the two vectors of maxima and fold them together.
	VPUNPCKLQDQ  Y5, Y4, Y0
	VPUNPCKHQDQ  Y5, Y4, Y1
	VPCMPGTQ     Y0, Y1, Y3
	VBLENDVPD    Y3, Y1, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPCMPGTQ     X0, X1, X3
	VBLENDVPD    X3, X1, X0, X0
	VMOVQ        X0, AX
	VPEXTRQ      $1, X0, BX
	MOVQ         AX, largest+24(FP)
	MOVQ         BX, strongest+32(FP)
	VZEROUPPER
	RET

// FOUR shifts into R9 a bit for each of four rows in which both columns are zero.
#define FOUR(other, offset) \
	VMOVDQU   offset(SI)(CX*8), Y0; \
	VPOR      offset(other)(CX*8), Y0, Y0; \
	VPAND     Y14, Y0, Y0; \
	VPCMPEQQ  Y1, Y0, Y0; \
	VMOVMSKPD Y0, AX; \
	SHLQ      $4, R9; \
	ORQ       AX, R9

// NONZEROS sets R9 to the live rows in which the column at SI, or the one at
// other, is not zero. It leaves every bit but the sign in Y14.
#define NONZEROS(other) \
	VPCMPEQQ Y14, Y14, Y14; \
	VPSRLQ   $1, Y14, Y14; \
	VPXOR    Y1, Y1, Y1; \
	MOVQ     Small_stride(DI), CX; \
search: \
	FOUR(other, -32); \
	FOUR(other, -64); \
	FOUR(other, -96); \
	FOUR(other, -128); \
	SUBQ     $16, CX; \
	JNZ      search; \
	NOTQ     R9; \
	ANDQ     Small_live(DI), R9

// NEXTSTRIP moves CX to the first strip with a row in R12, points DX at that strip
// of the first column, and takes it out of R12. It jumps to done if there is none.
#define NEXTSTRIP \
	TZCNTQ R12, CX; \
	JC     done; \
	ANDQ   $-16, CX; \
	MOVQ   $-65536, AX; \
	SHLXQ  CX, AX, AX; \
	ANDQ   AX, R12; \
	LEAQ   (DI)(CX*8), DX

// LABEL appends the label of row AX at R11.
#define LABEL MOVL Small_Label(DI)(AX*4), DX; MOVL DX, (R11); ADDQ $4, R11

// NOTE adds |l w| to four entries of Subtracted.
#define NOTE(l, w, offset) \
	VMULPD  l, w, Y10; \
	VANDPD  Y14, Y10, Y10; \
	VADDPD  Small_Subtracted+offset(DX), Y10, Y10; \
	VMOVUPD Y10, Small_Subtracted+offset(DX)

// ONE sets l to four rows of the column of L, and UPDATE applies them to column AX.
#define ONE(l, offset) VMOVUPD offset(SI)(CX*8), Y8; VMULPD Y11, Y8, l; NOTE(l, Y8, offset)
#define UPDATE(l, offset) VMOVUPD offset(DX)(AX*1), Y10; VFNMADD231PD Y8, l, Y10; VMOVUPD Y10, offset(DX)(AX*1)

// func eliminateAVX2(s *Small, j int, inverse float64, values *float64, labels *int32) int
TEXT ·eliminateAVX2(SB), NOSPLIT, $0-48
	OPEN
	MOVQ         j+8(FP), SI
	COLUMN(SI)
	VBROADCASTSD inverse+16(FP), Y11
	MOVQ         values+24(FP), R10
	MOVQ         labels+32(FP), R11
	NONZEROS(SI)
	POPCNTQ      R9, AX
	MOVQ         AX, ret+40(FP)
	JZ           done
	MOVQ         R9, R12
	MOVQ         R9, BX

emit:
	TZCNTQ BX, AX
	VMULSD (SI)(AX*8), X11, X0
	VMOVSD X0, (R10)
	ADDQ   $8, R10
	LABEL
	BLSRQ  BX, BX
	JNZ    emit

strips:
	NEXTSTRIP
	ONE(Y0, 0)
	ONE(Y1, 32)
	ONE(Y2, 64)
	ONE(Y3, 96)
	MOVQ R9, BX

columns:
	TZCNTQ       BX, AX
	VBROADCASTSD (SI)(AX*8), Y8
	IMULQ        R8, AX
	UPDATE(Y0, 0)
	UPDATE(Y1, 32)
	UPDATE(Y2, 64)
	UPDATE(Y3, 96)
	BLSRQ        BX, BX
	JNZ          columns
	JMP          strips

done:
	VZEROUPPER
	RET

// TWO and UPDATETWO are ONE and UPDATE for a pair of columns.
#define TWO(first, second, offset) \
	VMOVUPD     offset(SI)(CX*8), Y8; \
	VMOVUPD     offset(R13)(CX*8), Y9; \
	VMULPD      Y11, Y8, first; \
	VFMADD231PD Y12, Y9, first; \
	VMULPD      Y12, Y8, second; \
	VFMADD231PD Y13, Y9, second; \
	NOTE(first, Y8, offset); \
	NOTE(second, Y9, offset)

#define UPDATETWO(first, second, offset) \
	VMOVUPD      offset(DX)(AX*1), Y10; \
	VFNMADD231PD Y8, first, Y10; \
	VFNMADD231PD Y9, second, Y10; \
	VMOVUPD      Y10, offset(DX)(AX*1)

// func eliminatePairAVX2(s *Small, j, k int, a, b, c float64, values *float64, labels *int32) int
TEXT ·eliminatePairAVX2(SB), NOSPLIT, $0-72
	OPEN
	MOVQ         j+8(FP), SI
	MOVQ         k+16(FP), R13
	COLUMN(SI)
	COLUMN(R13)
	VBROADCASTSD a+24(FP), Y11
	VBROADCASTSD b+32(FP), Y12
	VBROADCASTSD c+40(FP), Y13
	MOVQ         values+48(FP), R10
	MOVQ         labels+56(FP), R11
	NONZEROS(R13)
	POPCNTQ      R9, CX
	MOVQ         CX, ret+64(FP)
	JZ           done
	MOVQ         R9, R12
	MOVQ         R9, BX

emit:
	TZCNTQ      BX, AX
	VMULSD      (SI)(AX*8), X11, X0
	VFMADD231SD (R13)(AX*8), X12, X0
	VMULSD      (SI)(AX*8), X12, X1
	VFMADD231SD (R13)(AX*8), X13, X1
	VMOVSD      X0, (R10)
	VMOVSD      X1, (R10)(CX*8)
	ADDQ        $8, R10
	LABEL
	BLSRQ       BX, BX
	JNZ         emit

strips:
	NEXTSTRIP
	TWO(Y0, Y4, 0)
	TWO(Y1, Y5, 32)
	TWO(Y2, Y6, 64)
	TWO(Y3, Y7, 96)
	MOVQ R9, BX

columns:
	TZCNTQ       BX, AX
	VBROADCASTSD (SI)(AX*8), Y8
	VBROADCASTSD (R13)(AX*8), Y9
	IMULQ        R8, AX
	UPDATETWO(Y0, Y4, 0)
	UPDATETWO(Y1, Y5, 32)
	UPDATETWO(Y2, Y6, 64)
	UPDATETWO(Y3, Y7, 96)
	BLSRQ        BX, BX
	JNZ          columns
	JMP          strips

done:
	VZEROUPPER
	RET
