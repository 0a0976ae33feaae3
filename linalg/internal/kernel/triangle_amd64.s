//go:build !purego

#include "textflag.h"

// DI points at the end of x and SI at the end of a column, and CX counts rows from
// there. So every column meets the same vectors of x, and no load has to wait for
// two stores. L is read in one stream, and asked for well ahead.

#define SUBTRACT(offset, y) \
	VMOVUPD      offset(DI)(CX*8), y; \
	VFNMADD231PD offset(SI)(CX*8), Y0, y; \
	VMOVUPD      y, offset(DI)(CX*8)

// func solveLowerAVX2(x, l []float64, columns int)
TEXT ·solveLowerAVX2(SB), NOSPLIT, $0-56
	MOVQ x_base+0(FP), DI
	MOVQ x_len+8(FP), BX
	MOVQ l_base+24(FP), SI
	MOVQ columns+48(FP), DX
	LEAQ (DI)(BX*8), DI
	NEGQ BX

column:
	VBROADCASTSD (DI)(BX*8), Y0
	INCQ         BX
	MOVQ         BX, CX
	LEAQ         (BX*8), AX
	SUBQ         AX, SI
	PREFETCHT0   2048(SI)(CX*8)

ones:
	TESTQ        $3, CX
	JZ           four
	VMOVSD       (DI)(CX*8), X1
	VFNMADD231SD (SI)(CX*8), X0, X1
	VMOVSD       X1, (DI)(CX*8)
	INCQ         CX
	JMP          ones

four:
	TESTQ $4, CX
	JZ    rest
	SUBTRACT(0, Y1)
	ADDQ  $4, CX

rest:
	TESTQ CX, CX
	JZ    next

eights:
	PREFETCHT0 2048(SI)(CX*8)
	SUBTRACT(0, Y1)
	SUBTRACT(32, Y2)
	ADDQ       $8, CX
	JNZ        eights

next:
	DECQ DX
	JNZ  column
	VZEROUPPER
	RET

#define DOT(offset, sum) VMOVUPD offset(DI)(CX*8), Y3; VFMADD231PD offset(SI)(CX*8), Y3, sum

// func solveUpperAVX2(x, l []float64, columns int)
TEXT ·solveUpperAVX2(SB), NOSPLIT, $0-56
	MOVQ x_base+0(FP), DI
	MOVQ x_len+8(FP), AX
	MOVQ l_base+24(FP), SI
	MOVQ l_len+32(FP), CX
	MOVQ columns+48(FP), DX
	LEAQ (DI)(AX*8), DI
	LEAQ (SI)(CX*8), SI
	MOVQ DX, BX
	SUBQ AX, BX // the first row of the column

column:
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	XORQ   CX, CX
	LEAQ   8(BX), AX
	CMPQ   CX, AX
	JL     four

eights:
	PREFETCHT0 -2048(SI)(CX*8)
	DOT(-32, Y0)
	DOT(-64, Y1)
	SUBQ       $8, CX
	CMPQ       CX, AX
	JGE        eights

four:
	PREFETCHT0 -2048(SI)(CX*8)
	SUBQ       $4, AX
	CMPQ       CX, AX
	JL         fold
	DOT(-32, Y0)
	SUBQ       $4, CX

fold:
	VADDPD       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VPERMILPD    $1, X0, X1
	VADDSD       X1, X0, X0
	VMOVSD       -8(DI)(BX*8), X2
	VSUBSD       X0, X2, X2

ones:
	CMPQ         CX, BX
	JEQ          next
	DECQ         CX
	VMOVSD       (DI)(CX*8), X3
	VFNMADD231SD (SI)(CX*8), X3, X2
	JMP          ones

next:
	LEAQ   (SI)(BX*8), SI
	DECQ   BX
	VMOVSD X2, (DI)(BX*8)
	DECQ   DX
	JNZ    column
	VZEROUPPER
	RET
