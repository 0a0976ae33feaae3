//go:build !purego

#include "textflag.h"

// SWEEP runs AX from 0 to the length CX: by wide steps of four entries, and then
// by narrow steps of one. The other arguments are labels for its own use.
#define SWEEP(wide, narrow, fours, rest, ones, done) \
	XORQ AX, AX; \
	MOVQ CX, DX; \
	ANDQ $-4, DX; \
	JZ   rest; \
fours: \
	wide; \
	ADDQ $4, AX; \
	CMPQ AX, DX; \
	JB   fours; \
rest: \
	CMPQ AX, CX; \
	JAE  done; \
ones: \
	narrow; \
	INCQ AX; \
	CMPQ AX, CX; \
	JB   ones; \
done:

// The steps of y += alpha x, with y at DI, x at SI and alpha in Y0.
#define AXPY4 VMOVUPD (DI)(AX*8), Y4; VFMADD231PD (SI)(AX*8), Y0, Y4; VMOVUPD Y4, (DI)(AX*8)
#define AXPY1 VMOVSD (DI)(AX*8), X4; VFMADD231SD (SI)(AX*8), X0, X4; VMOVSD X4, (DI)(AX*8)

// func axpyAVX2(y []float64, alpha float64, x []float64)
TEXT ·axpyAVX2(SB), NOSPLIT, $0-56
	MOVQ         y_base+0(FP), DI
	MOVQ         y_len+8(FP), CX
	VBROADCASTSD alpha+24(FP), Y0
	MOVQ         x_base+32(FP), SI
	SWEEP(AXPY4, AXPY1, fours, rest, ones, done)
	VZEROUPPER
	RET

#define SCALE4 VMULPD (SI)(AX*8), Y0, Y4; VMOVUPD Y4, (DI)(AX*8)
#define SCALE1 VMULSD (SI)(AX*8), X0, X4; VMOVSD X4, (DI)(AX*8)

// func scaleAVX2(dst []float64, alpha float64, x []float64)
TEXT ·scaleAVX2(SB), NOSPLIT, $0-56
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	VBROADCASTSD alpha+24(FP), Y0
	MOVQ         x_base+32(FP), SI
	SWEEP(SCALE4, SCALE1, fours, rest, ones, done)
	VZEROUPPER
	RET

// The steps of y -= A v for four columns at SI, R8, R9 and R10, with v in Y0-Y3.
#define SUBMUL(move, subtract, y, v0, v1, v2, v3) \
	move     (DI)(AX*8), y; \
	subtract (SI)(AX*8), v0, y; \
	subtract (R8)(AX*8), v1, y; \
	subtract (R9)(AX*8), v2, y; \
	subtract (R10)(AX*8), v3, y; \
	move     y, (DI)(AX*8)
#define SUBMUL4 SUBMUL(VMOVUPD, VFNMADD231PD, Y4, Y0, Y1, Y2, Y3)
#define SUBMUL1 SUBMUL(VMOVSD, VFNMADD231SD, X4, X0, X1, X2, X3)

// The same for the one column at SI.
#define SUBONE4 VMOVUPD (DI)(AX*8), Y4; VFNMADD231PD (SI)(AX*8), Y0, Y4; VMOVUPD Y4, (DI)(AX*8)
#define SUBONE1 VMOVSD (DI)(AX*8), X4; VFNMADD231SD (SI)(AX*8), X0, X4; VMOVSD X4, (DI)(AX*8)

// NEXTV fills v with the entry at BX and moves BX on by its stride.
#define NEXTV(v) VBROADCASTSD (BX), v; LEAQ (BX)(R13*8), BX

// func subMulVecAVX2(y []float64, a *float64, aStride, k int, x *float64, incX int)
TEXT ·subMulVecAVX2(SB), NOSPLIT, $0-64
	MOVQ y_base+0(FP), DI
	MOVQ y_len+8(FP), CX
	MOVQ a+24(FP), SI
	MOVQ aStride+32(FP), R11
	MOVQ k+40(FP), R12
	MOVQ x+48(FP), BX
	MOVQ incX+56(FP), R13

fourColumns:
	CMPQ R12, $4
	JB   oneColumn
	NEXTV(Y0)
	NEXTV(Y1)
	NEXTV(Y2)
	NEXTV(Y3)
	LEAQ (SI)(R11*8), R8
	LEAQ (R8)(R11*8), R9
	LEAQ (R9)(R11*8), R10
	SWEEP(SUBMUL4, SUBMUL1, fours, rest, ones, done)
	LEAQ (R10)(R11*8), SI
	SUBQ $4, R12
	JMP  fourColumns

oneColumn:
	DECQ R12
	JS   end
	NEXTV(Y0)
	SWEEP(SUBONE4, SUBONE1, lastFours, lastRest, lastOnes, lastDone)
	LEAQ (SI)(R11*8), SI
	JMP  oneColumn

end:
	VZEROUPPER
	RET

#define ZERO4 VXORPD Y0, Y0, Y0; VXORPD Y1, Y1, Y1; VXORPD Y2, Y2, Y2; VXORPD Y3, Y3, Y3

// DOT adds to sum the products of the four entries at an offset from DI and SI.
#define DOT(offset, sum) VMOVUPD offset(DI), Y4; VFMADD231PD offset(SI), Y4, sum
#define DOT4 VMOVUPD (DI)(AX*8), Y4; VFMADD231PD (SI)(AX*8), Y4, Y0
#define DOT1 VMOVSD (DI)(AX*8), X4; VFMADD231SD (SI)(AX*8), X4, X5

// func dotAVX2(x, y []float64) float64
TEXT ·dotAVX2(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), DI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), SI
	ZERO4
	VXORPD X5, X5, X5

sixteens:
	CMPQ CX, $16
	JB   short
	DOT(0, Y0)
	DOT(32, Y1)
	DOT(64, Y2)
	DOT(96, Y3)
	ADDQ $128, DI
	ADDQ $128, SI
	SUBQ $16, CX
	JMP  sixteens

short:
	SWEEP(DOT4, DOT1, fours, rest, ones, done)
	VADDPD       Y1, Y0, Y0
	VADDPD       Y3, Y2, Y2
	VADDPD       Y2, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0
	VADDSD       X5, X0, X0
	VMOVSD       X0, ret+48(FP)
	VZEROUPPER
	RET

// The steps of four inner products of x, at DI, with the columns at SI, R8, R9
// and R10. The narrow step loads one entry into a vector of zeros.
#define DOTS4 \
	VMOVUPD     (DI)(AX*8), Y4; \
	VFMADD231PD (SI)(AX*8), Y4, Y0; \
	VFMADD231PD (R8)(AX*8), Y4, Y1; \
	VFMADD231PD (R9)(AX*8), Y4, Y2; \
	VFMADD231PD (R10)(AX*8), Y4, Y3
#define DOTLANE(column, sum) VMOVSD (column)(AX*8), X5; VFMADD231PD Y5, Y4, sum
#define DOTS1 VMOVSD (DI)(AX*8), X4; DOTLANE(SI, Y0); DOTLANE(R8, Y1); DOTLANE(R9, Y2); DOTLANE(R10, Y3)

// func subDot4AVX2(y, a *float64, aStride int, x []float64)
TEXT ·subDot4AVX2(SB), NOSPLIT, $0-48
	MOVQ y+0(FP), BX
	MOVQ a+8(FP), SI
	MOVQ aStride+16(FP), R11
	MOVQ x_base+24(FP), DI
	MOVQ x_len+32(FP), CX
	LEAQ (SI)(R11*8), R8
	LEAQ (R8)(R11*8), R9
	LEAQ (R9)(R11*8), R10
	ZERO4
	SWEEP(DOTS4, DOTS1, fours, rest, ones, done)

	// Add up the lanes of Yj into lane j of one vector.
	VHADDPD    Y1, Y0, Y0
	VHADDPD    Y3, Y2, Y2
	VPERM2F128 $0x20, Y2, Y0, Y1
	VPERM2F128 $0x31, Y2, Y0, Y3
	VADDPD     Y3, Y1, Y1
	VMOVUPD    (BX), Y0
	VSUBPD     Y1, Y0, Y0
	VMOVUPD    Y0, (BX)
	VZEROUPPER
	RET

// LARGER folds four entries into the maxima in Y0 and notes any NaN in Y1.
// Y2 has every bit but the sign.
#define LARGER(address) \
	VANDPD address, Y2, Y4; \
	VMAXPD Y4, Y0, Y0; \
	VCMPPD $3, Y4, Y4, Y4; \
	VORPD  Y4, Y1, Y1

// func maxAbsAVX2(x []float64) float64
TEXT ·maxAbsAVX2(SB), NOSPLIT, $0-32
	MOVQ     x_base+0(FP), SI
	MOVQ     x_len+8(FP), CX
	ZERO4
	VPCMPEQQ Y2, Y2, Y2
	VPSRLQ   $1, Y2, Y2

	// Go down from the end. The last step overlaps the one before, to no harm.
fours:
	LARGER(-32(SI)(CX*8))
	SUBQ $4, CX
	CMPQ CX, $4
	JG   fours
	LARGER((SI))

	VEXTRACTF128 $1, Y0, X3
	VMAXPD       X3, X0, X0
	VPERMILPD    $1, X0, X3
	VMAXSD       X3, X0, X0
	VPTEST       Y1, Y1
	JZ           done
	VMOVAPD      X2, X0 // these bits are a NaN

done:
	VMOVSD X0, ret+24(FP)
	VZEROUPPER
	RET

// func addAbsProductsAVX2(sum, x, y *float64, n int)
TEXT ·addAbsProductsAVX2(SB), NOSPLIT, $0-32
	MOVQ     sum+0(FP), DI
	MOVQ     x+8(FP), SI
	MOVQ     y+16(FP), DX
	MOVQ     n+24(FP), CX
	VPCMPEQQ Y0, Y0, Y0
	VPSRLQ   $1, Y0, Y0

fours:
	VMOVUPD -32(SI)(CX*8), Y1
	VMULPD  -32(DX)(CX*8), Y1, Y1
	VANDPD  Y0, Y1, Y1
	VADDPD  -32(DI)(CX*8), Y1, Y1
	VMOVUPD Y1, -32(DI)(CX*8)
	SUBQ    $4, CX
	JNZ     fours
	VZEROUPPER
	RET

// SCALED is LARGER for the four entries that end at CX. It also folds them, scaled
// by the operation, into the maxima in Y3.
#define SCALED(operation) \
	VANDPD    -32(SI)(CX*8), Y2, Y4; \
	VMAXPD    Y4, Y0, Y0; \
	operation -32(DI)(CX*8), Y4, Y5; \
	VMAXPD    Y5, Y3, Y3; \
	VCMPPD    $3, Y4, Y4, Y4; \
	VORPD     Y4, Y1, Y1

#define ALLSCALED(operation, fours) \
fours: \
	SCALED(operation); \
	SUBQ $4, CX; \
	CMPQ CX, $4; \
	JG   fours; \
	MOVQ $4, CX; \
	SCALED(operation)

#define FOLD(y, x) VEXTRACTF128 $1, y, X4; VMAXPD X4, x, x; VPERMILPD $1, x, X4; VMAXSD X4, x, x

// func maxAbsScaledAVX2(x []float64, scale *float64, divide bool) (largest, scaled float64)
TEXT ·maxAbsScaledAVX2(SB), NOSPLIT, $0-56
	MOVQ     x_base+0(FP), SI
	MOVQ     x_len+8(FP), CX
	MOVQ     scale+24(FP), DI
	ZERO4
	VPCMPEQQ Y2, Y2, Y2
	VPSRLQ   $1, Y2, Y2
	CMPB     divide+32(FP), $0
	JNE      quotients
	ALLSCALED(VMULPD, products)
	JMP      fold
	ALLSCALED(VDIVPD, quotients)

fold:
	FOLD(Y0, X0)
	FOLD(Y3, X3)
	VPTEST  Y1, Y1
	JZ      done
	VMOVAPD X2, X0
	VMOVAPD X2, X3

done:
	VMOVSD X0, largest+40(FP)
	VMOVSD X3, scaled+48(FP)
	VZEROUPPER
	RET
