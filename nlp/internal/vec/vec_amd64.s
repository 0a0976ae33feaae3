//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Every function keeps dst in DI, its length in CX, x in SI, y in DX, a table of
// constants in BX, and the index of the vector at hand in AX.
#define BEGIN \
	MOVQ dst_base+0(FP), DI \
	MOVQ dst_len+8(FP), CX  \
	MOVQ x_base+24(FP), SI  \
	XORL AX, AX

// NEXT stores Y0, and goes on to the next vector if there is one.
#define NEXT \
	VMOVUPD Y0, (DI)(AX*8) \
	ADDQ    $4, AX         \
	CMPQ    AX, CX         \
	JLT     loop

// HORNER sets sum to sum*v plus a constant of the table.
#define HORNER(offset, v, sum) \
	VBROADCASTSD (offset)(BX), Y7 \
	VFMADD213PD  Y7, v, sum

// STOP_UNLESS ends the loop unless all of mask is true.
#define STOP_UNLESS(mask) \
	VMOVMSKPD mask, R8 \
	CMPL      R8, $15  \
	JNE       done

#define LESS_OR_EQUAL $0x12 // and false for NaN

// func affineVector(dst, x []float64, p, q float64)
TEXT ·affineVector(SB), NOSPLIT, $0-64
	BEGIN
	VBROADCASTSD p+48(FP), Y2
	VBROADCASTSD q+56(FP), Y3

loop:
	VMULPD (SI)(AX*8), Y2, Y0
	VADDPD Y3, Y0, Y0
	NEXT
	VZEROUPPER
	RET

// func combineVector(dst, x, y []float64, p, q float64)
TEXT ·combineVector(SB), NOSPLIT, $0-88
	BEGIN
	MOVQ         y_base+48(FP), DX
	VBROADCASTSD p+72(FP), Y2
	VBROADCASTSD q+80(FP), Y3

loop:
	VMULPD (SI)(AX*8), Y2, Y0
	VMULPD (DX)(AX*8), Y3, Y1
	VADDPD Y1, Y0, Y0
	NEXT
	VZEROUPPER
	RET

// func mulVector(dst, x, y []float64)
TEXT ·mulVector(SB), NOSPLIT, $0-72
	BEGIN
	MOVQ y_base+48(FP), DX

loop:
	VMOVUPD (SI)(AX*8), Y0
	VMULPD  (DX)(AX*8), Y0, Y0
	NEXT
	VZEROUPPER
	RET

// func divVector(dst, x, y []float64)
TEXT ·divVector(SB), NOSPLIT, $0-72
	BEGIN
	MOVQ y_base+48(FP), DX

loop:
	VMOVUPD (SI)(AX*8), Y0
	VDIVPD  (DX)(AX*8), Y0, Y0
	NEXT
	VZEROUPPER
	RET

// func inverseVector(dst, x []float64)
TEXT ·inverseVector(SB), NOSPLIT, $0-48
	BEGIN
	MOVSD        $1.0, X1
	VBROADCASTSD X1, Y1

loop:
	VDIVPD (SI)(AX*8), Y1, Y0
	NEXT
	VZEROUPPER
	RET

// func sqrtVector(dst, x []float64)
TEXT ·sqrtVector(SB), NOSPLIT, $0-48
	BEGIN

loop:
	VSQRTPD (SI)(AX*8), Y0
	NEXT
	VZEROUPPER
	RET

// func sinSeries(dst, x []float64, table *sinTable, quarterTurns int) (done int)
TEXT ·sinSeries(SB), NOSPLIT, $0-72
	BEGIN
	MOVQ         table+48(FP), BX
	VPBROADCASTQ quarterTurns+56(FP), Y6
	VBROADCASTSD sinTable_largest(BX), Y8
	VBROADCASTSD sinTable_perHalfPi(BX), Y9
	VBROADCASTSD sinTable_rounder(BX), Y10
	VBROADCASTSD sinTable_halfPi(BX), Y11
	VBROADCASTSD (sinTable_halfPi+8)(BX), Y12
	VBROADCASTSD (sinTable_halfPi+16)(BX), Y13
	VPCMPEQD     Y14, Y14, Y14
	VPSRLQ       $1, Y14, Y14 // all bits but the sign
	VBROADCASTSD sinTable_one(BX), Y15

loop:
	VMOVUPD (SI)(AX*8), Y0
	VANDPD  Y14, Y0, Y1
	VCMPPD  LESS_OR_EQUAL, Y8, Y1, Y1
	STOP_UNLESS(Y1)

	// Y1 has k in its low bits, Y0 is r, and Y2 is r².
	VMOVAPD      Y10, Y1
	VFMADD231PD  Y9, Y0, Y1
	VSUBPD       Y10, Y1, Y2
	VFNMADD231PD Y11, Y2, Y0
	VFNMADD231PD Y12, Y2, Y0
	VFNMADD231PD Y13, Y2, Y0
	VMULPD       Y0, Y0, Y2

	// Y0 is sin r.
	VBROADCASTSD (sinTable_sin+56)(BX), Y3
	HORNER(sinTable_sin+48, Y2, Y3)
	HORNER(sinTable_sin+40, Y2, Y3)
	HORNER(sinTable_sin+32, Y2, Y3)
	HORNER(sinTable_sin+24, Y2, Y3)
	HORNER(sinTable_sin+16, Y2, Y3)
	HORNER(sinTable_sin+8, Y2, Y3)
	HORNER(sinTable_sin+0, Y2, Y3)
	VMULPD      Y2, Y3, Y3
	VFMADD231PD Y3, Y0, Y0

	// Y4 is cos r.
	VBROADCASTSD (sinTable_cos+56)(BX), Y4
	HORNER(sinTable_cos+48, Y2, Y4)
	HORNER(sinTable_cos+40, Y2, Y4)
	HORNER(sinTable_cos+32, Y2, Y4)
	HORNER(sinTable_cos+24, Y2, Y4)
	HORNER(sinTable_cos+16, Y2, Y4)
	HORNER(sinTable_cos+8, Y2, Y4)
	HORNER(sinTable_cos+0, Y2, Y4)
	VFMADD213PD Y15, Y2, Y4

	// Bit 0 of the quarter turns chooses the cosine, and bit 1 turns the sign.
	VPADDQ    Y6, Y1, Y1
	VPSLLQ    $63, Y1, Y2
	VBLENDVPD Y2, Y4, Y0, Y0
	VPSLLQ    $62, Y1, Y1
	VANDNPD   Y1, Y14, Y1
	VXORPD    Y1, Y0, Y0
	NEXT

done:
	MOVQ AX, done+64(FP)
	VZEROUPPER
	RET

// func expSeries(dst, x []float64, table *expTable) (done int)
TEXT ·expSeries(SB), NOSPLIT, $0-64
	BEGIN
	MOVQ         table+48(FP), BX
	VBROADCASTSD expTable_largest(BX), Y8
	VBROADCASTSD expTable_perLn2(BX), Y9
	VBROADCASTSD expTable_rounder(BX), Y10
	VBROADCASTSD expTable_ln2(BX), Y11
	VBROADCASTSD (expTable_ln2+8)(BX), Y12
	VPCMPEQD     Y14, Y14, Y14
	VPSRLQ       $1, Y14, Y14 // all bits but the sign

loop:
	VMOVUPD (SI)(AX*8), Y3
	VANDPD  Y14, Y3, Y1
	VCMPPD  LESS_OR_EQUAL, Y8, Y1, Y1
	STOP_UNLESS(Y1)

	// Y1 has k in its low bits, and Y3 is r.
	VMOVAPD      Y10, Y1
	VFMADD231PD  Y9, Y3, Y1
	VSUBPD       Y10, Y1, Y2
	VFNMADD231PD Y11, Y2, Y3
	VFNMADD231PD Y12, Y2, Y3

	// Y0 is exp r, and then gets k added to its exponent.
	VBROADCASTSD (expTable_exp+104)(BX), Y0
	HORNER(expTable_exp+96, Y3, Y0)
	HORNER(expTable_exp+88, Y3, Y0)
	HORNER(expTable_exp+80, Y3, Y0)
	HORNER(expTable_exp+72, Y3, Y0)
	HORNER(expTable_exp+64, Y3, Y0)
	HORNER(expTable_exp+56, Y3, Y0)
	HORNER(expTable_exp+48, Y3, Y0)
	HORNER(expTable_exp+40, Y3, Y0)
	HORNER(expTable_exp+32, Y3, Y0)
	HORNER(expTable_exp+24, Y3, Y0)
	HORNER(expTable_exp+16, Y3, Y0)
	HORNER(expTable_exp+8, Y3, Y0)
	HORNER(expTable_exp+0, Y3, Y0)
	VPSLLQ $52, Y1, Y1
	VPADDQ Y1, Y0, Y0
	NEXT

done:
	MOVQ AX, done+56(FP)
	VZEROUPPER
	RET

// func logSeries(dst, x []float64, table *logTable) (done int)
TEXT ·logSeries(SB), NOSPLIT, $0-64
	BEGIN
	MOVQ         table+48(FP), BX
	VBROADCASTSD logTable_smallest(BX), Y8
	VBROADCASTSD logTable_largest(BX), Y9
	VBROADCASTSD logTable_rounder(BX), Y10
	VBROADCASTSD logTable_ln2(BX), Y11
	VBROADCASTSD (logTable_ln2+8)(BX), Y12
	VBROADCASTSD logTable_one(BX), Y13
	VBROADCASTSD logTable_rootHalf(BX), Y14
	VPSUBQ       Y14, Y13, Y14 // carries into the exponent from √2 up
	VPSRLQ       $52, Y13, Y6  // the exponent's bias

loop:
	VMOVUPD (SI)(AX*8), Y0
	VCMPPD  LESS_OR_EQUAL, Y9, Y0, Y1
	VCMPPD  LESS_OR_EQUAL, Y0, Y8, Y2
	VANDPD  Y1, Y2, Y1
	STOP_UNLESS(Y1)

	// Y1 is k, Y0 is f, Y2 is s, and Y3 is s².
	VPADDQ Y14, Y0, Y1
	VPSRLQ $52, Y1, Y1
	VPSUBQ Y6, Y1, Y1
	VPSLLQ $52, Y1, Y2
	VPSUBQ Y2, Y0, Y0
	VPADDQ Y10, Y1, Y1
	VSUBPD Y10, Y1, Y1
	VADDPD Y13, Y0, Y2
	VSUBPD Y13, Y0, Y0
	VDIVPD Y2, Y0, Y2
	VMULPD Y2, Y2, Y3

	// 2s = f - s f, so log(1 + f) = f + s (s² Y4 - f), whose main part is exact.
	VBROADCASTSD (logTable_atanh+72)(BX), Y4
	HORNER(logTable_atanh+64, Y3, Y4)
	HORNER(logTable_atanh+56, Y3, Y4)
	HORNER(logTable_atanh+48, Y3, Y4)
	HORNER(logTable_atanh+40, Y3, Y4)
	HORNER(logTable_atanh+32, Y3, Y4)
	HORNER(logTable_atanh+24, Y3, Y4)
	HORNER(logTable_atanh+16, Y3, Y4)
	HORNER(logTable_atanh+8, Y3, Y4)
	HORNER(logTable_atanh+0, Y3, Y4)
	VFMSUB213PD Y0, Y3, Y4
	VFMADD231PD Y4, Y2, Y0
	VFMADD231PD Y12, Y1, Y0
	VFMADD231PD Y11, Y1, Y0
	NEXT

done:
	MOVQ AX, done+56(FP)
	VZEROUPPER
	RET

// ADD_PRODUCT adds Y0 times the vector at hand of a column to sum.
#define ADD_PRODUCT(column, sum) \
	VMULPD (column)(AX*8), Y0, Y5 \
	VADDPD Y5, sum, sum

// func dotsVector(parts *[4][4]float64, x, y0, y1, y2, y3 []float64)
TEXT ·dotsVector(SB), NOSPLIT, $0-128
	MOVQ   parts+0(FP), DI
	MOVQ   x_base+8(FP), SI
	MOVQ   x_len+16(FP), CX
	MOVQ   y0_base+32(FP), R8
	MOVQ   y1_base+56(FP), R9
	MOVQ   y2_base+80(FP), R10
	MOVQ   y3_base+104(FP), R11
	XORL   AX, AX
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	VXORPD Y4, Y4, Y4

loop:
	VMOVUPD (SI)(AX*8), Y0
	ADD_PRODUCT(R8, Y1)
	ADD_PRODUCT(R9, Y2)
	ADD_PRODUCT(R10, Y3)
	ADD_PRODUCT(R11, Y4)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     loop
	VMOVUPD Y1, (DI)
	VMOVUPD Y2, 32(DI)
	VMOVUPD Y3, 64(DI)
	VMOVUPD Y4, 96(DI)
	VZEROUPPER
	RET
