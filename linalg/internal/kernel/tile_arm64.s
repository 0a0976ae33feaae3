//go:build !purego

#include "textflag.h"

// The 12 by 4 tile lives in V8-V31, six registers to a column. V0-V5 hold a
// column of A, and V6 and V7 take turns to hold an entry of B in both lanes.

#define LOAD(c0, c1, c2, c3, c4, c5) \
	ADD  $48, R5, R6; \
	VLD1 (R5), [c0.D2, c1.D2, c2.D2]; \
	VLD1 (R6), [c3.D2, c4.D2, c5.D2]; \
	ADD  R2<<3, R5

#define SUBTRACT(b, c0, c1, c2, c3, c4, c5) \
	VLD1R.P 8(R4), [b.D2]; \
	VFMLS   b.D2, V0.D2, c0.D2; \
	VFMLS   b.D2, V1.D2, c1.D2; \
	VFMLS   b.D2, V2.D2, c2.D2; \
	VFMLS   b.D2, V3.D2, c3.D2; \
	VFMLS   b.D2, V4.D2, c4.D2; \
	VFMLS   b.D2, V5.D2, c5.D2

#define STORE(c0, c1, c2, c3, c4, c5) \
	ADD  $48, R1, R6; \
	VST1 [c0.D2, c1.D2, c2.D2], (R1); \
	VST1 [c3.D2, c4.D2, c5.D2], (R6); \
	ADD  R2<<3, R1

// func tileNEON(k int, c *float64, cStride int, a *float64, aStride int, b *float64, bStride int)
TEXT ·tileNEON(SB), NOSPLIT, $0-56
	MOVD k+0(FP), R0
	MOVD c+8(FP), R1
	MOVD cStride+16(FP), R2
	MOVD a+24(FP), R3
	MOVD aStride+32(FP), R7
	MOVD b+40(FP), R8
	MOVD bStride+48(FP), R9

	MOVD R1, R5
	LOAD(V8, V9, V10, V11, V12, V13)
	LOAD(V14, V15, V16, V17, V18, V19)
	LOAD(V20, V21, V22, V23, V24, V25)
	LOAD(V26, V27, V28, V29, V30, V31)

step:
	ADD  $48, R3, R6
	VLD1 (R3), [V0.D2, V1.D2, V2.D2]
	VLD1 (R6), [V3.D2, V4.D2, V5.D2]
	MOVD R8, R4
	SUBTRACT(V6, V8, V9, V10, V11, V12, V13)
	SUBTRACT(V7, V14, V15, V16, V17, V18, V19)
	SUBTRACT(V6, V20, V21, V22, V23, V24, V25)
	SUBTRACT(V7, V26, V27, V28, V29, V30, V31)
	ADD  R7<<3, R3
	ADD  R9<<3, R8
	SUBS $1, R0
	BNE  step

	STORE(V8, V9, V10, V11, V12, V13)
	STORE(V14, V15, V16, V17, V18, V19)
	STORE(V20, V21, V22, V23, V24, V25)
	STORE(V26, V27, V28, V29, V30, V31)
	RET
