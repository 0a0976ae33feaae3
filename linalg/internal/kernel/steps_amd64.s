//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// DI points at x, SI into the values, R8 into the rows and BX at the step, whose rows
// are AX and DX and whose count is CX. The values are asked for R13 bytes ahead.

#define STEP MOVBLZX Step_First(BX), AX; MOVBLZX Step_Second(BX), DX; MOVBQZX Step_Count(BX), CX

// func forwardAVX2(s *Steps, x *Local, ahead Ahead)
TEXT ·forwardAVX2(SB), NOSPLIT, $0-24
	MOVQ s+0(FP), AX
	MOVQ x+8(FP), DI
	MOVQ Steps_List(AX), BX
	MOVQ Steps_List+8(AX), R9
	MOVQ Steps_Values(AX), SI
	MOVQ Steps_Rows(AX), R8
	MOVQ ahead+16(FP), R13
	TESTQ R13, R13
	JZ next
	PREFETCHT0 512(R8)
	PREFETCHT0 576(R8)
	PREFETCHT0 192(BX)

next:
	DECQ       R9
	JS         done
	STEP
	ADDQ       $Step__size, BX
	PREFETCHT0 (SI)(R13*1)
	PREFETCHT0 64(SI)(R13*1)
	VMOVSD     (DI)(AX*8), X0
	ADDQ       CX, R8
	CMPL       AX, DX
	JNE        pair
	VMULSD     (SI), X0, X2
	VMOVSD     X2, (DI)(AX*8)
	LEAQ       8(SI)(CX*8), SI
	NEGQ       CX
	JZ         next

one:
	MOVBLZX      (R8)(CX*1), AX
	VMOVSD       (DI)(AX*8), X2
	VFNMADD231SD (SI)(CX*8), X0, X2
	VMOVSD       X2, (DI)(AX*8)
	INCQ         CX
	JNZ          one
	JMP          next

pair:
	PREFETCHT0  128(SI)(R13*1)
	PREFETCHT0  192(SI)(R13*1)
	VMOVSD      (DI)(DX*8), X1
	VMULSD      (SI), X0, X2
	VMULSD      8(SI), X0, X3
	VFMADD231SD 8(SI), X1, X2
	VFMADD231SD 16(SI), X1, X3
	VMOVSD      X2, (DI)(AX*8)
	VMOVSD      X3, (DI)(DX*8)
	LEAQ        24(SI)(CX*8), DX
	LEAQ        (DX)(CX*8), SI
	NEGQ        CX
	JZ          next

two:
	MOVBLZX      (R8)(CX*1), AX
	VMOVSD       (DI)(AX*8), X2
	VFNMADD231SD (DX)(CX*8), X0, X2
	VFNMADD231SD (SI)(CX*8), X1, X2
	VMOVSD       X2, (DI)(AX*8)
	INCQ         CX
	JNZ          two
	JMP          next

done:
	RET

// func backwardAVX2(s *Steps, x *Local, ahead Ahead)
TEXT ·backwardAVX2(SB), NOSPLIT, $0-24
	MOVQ s+0(FP), AX
	MOVQ x+8(FP), DI
	MOVQ Steps_List+8(AX), R9
	LEAQ (R9)(R9*2), BX
	ADDQ Steps_List(AX), BX
	MOVQ Steps_Values(AX), SI
	MOVQ Steps_Values+8(AX), CX
	LEAQ (SI)(CX*8), SI
	MOVQ Steps_Rows(AX), R8
	ADDQ Steps_Rows+8(AX), R8
	MOVQ ahead+16(FP), R13
	NEGQ R13
	JZ next
	PREFETCHT0 -512(R8)
	PREFETCHT0 -576(R8)
	PREFETCHT0 -192(BX)

next:
	DECQ       R9
	JS         done
	SUBQ       $Step__size, BX
	STEP
	PREFETCHT0 (SI)(R13*1)
	PREFETCHT0 -64(SI)(R13*1)
	VMOVSD     (DI)(AX*8), X0
	SUBQ       CX, R8
	LEAQ       (CX*8), R10
	SUBQ       R10, SI
	CMPL       AX, DX
	JNE        pair
	SUBQ       $8, SI
	TESTQ      CX, CX
	JZ         next

	// The entry just solved for comes last.
one:
	MOVBLZX      -1(R8)(CX*1), R11
	VMOVSD       (DI)(R11*8), X2
	VFNMADD231SD (SI)(CX*8), X2, X0
	DECQ         CX
	JNZ          one
	VMOVSD       X0, (DI)(AX*8)
	JMP          next

pair:
	PREFETCHT0 -64(SI)(R13*1)
	PREFETCHT0 -128(SI)(R13*1)
	VMOVSD     (DI)(DX*8), X1
	MOVQ       SI, R12
	SUBQ       R10, SI
	SUBQ       $24, SI
	TESTQ      CX, CX
	JZ         next

two:
	MOVBLZX      -1(R8)(CX*1), R11
	VMOVSD       (DI)(R11*8), X2
	VFNMADD231SD 16(SI)(CX*8), X2, X0
	VFNMADD231SD -8(R12)(CX*8), X2, X1
	DECQ         CX
	JNZ          two
	VMOVSD       X0, (DI)(AX*8)
	VMOVSD       X1, (DI)(DX*8)
	JMP          next

done:
	RET
