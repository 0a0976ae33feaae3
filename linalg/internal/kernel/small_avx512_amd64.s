//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Throughout, DI points at the Small, R8 is its stride in bytes, and CX is the
// first row of the strip at hand. Only Z16 to Z31 are used, which spares a
// VZEROUPPER in each of these short calls.

DATA lanes<>+0(SB)/8, $0x0706050403020100
GLOBL lanes<>(SB), RODATA|NOPTR, $8

DATA magnitude<>+0(SB)/8, $0x7fffffffffffffc0
GLOBL magnitude<>(SB), RODATA|NOPTR, $8

#define OPEN MOVQ s+0(FP), DI; MOVQ Small_stride(DI), R8; SHLQ $3, R8

// COLUMN turns the number of a column into its address.
#define COLUMN(j) IMULQ R8, j; ADDQ DI, j

// MASKS sets K1 and K2 to the two halves of the strip's share of a set of rows,
// and AX to the set from the strip on.
#define MASKS(rows) SHRXQ CX, rows, AX; KMOVW AX, K1; KSHIFTRW $8, K1, K2

// func scanAVX512(s *Small, j int, among uint64) (largest, strongest uint64)
TEXT ·scanAVX512(SB), NOSPLIT, $0-40
	OPEN
	MOVQ         j+8(FP), SI
	MOVQ         Small_live(DI), AX
	BTRQ         SI, AX
	MOVQ         among+16(FP), BX
	ANDQ         AX, BX
	COLUMN(SI)
	VPMOVZXBQ    lanes<>(SB), Z16
	MOVQ         $8, DX
	VPBROADCASTQ DX, Z17
	VPBROADCASTQ magnitude<>(SB), Z18
	VPXORQ       Z20, Z20, Z20
	VPXORQ       Z21, Z21, Z21

strips:
	KMOVW      AX, K1
	KMOVW      BX, K3
	KSHIFTRW   $8, K1, K2
	KSHIFTRW   $8, K3, K4
	VMOVDQU64  (SI), Z22
	VMOVDQU64  64(SI), Z23
	VPTERNLOGQ $0xea, Z16, Z18, Z22 // entry & magnitude | row
	VPADDQ     Z17, Z16, Z16
	VPTERNLOGQ $0xea, Z16, Z18, Z23
	VPADDQ     Z17, Z16, Z16
	VPMAXUQ    Z22, Z20, K1, Z20
	VPMAXUQ    Z22, Z21, K3, Z21
	VPMAXUQ    Z23, Z20, K2, Z20
	VPMAXUQ    Z23, Z21, K4, Z21
	ADDQ       $128, SI
	SHRQ       $16, AX
	SHRQ       $16, BX
	SUBQ       $128, R8
	JNZ        strips

	// Interleave the two vectors of maxima and fold them together.
	VPUNPCKLQDQ Z21, Z20, Z22
	VPUNPCKHQDQ Z21, Z20, Z23
	VPMAXUQ     Z23, Z22, Z22
	VSHUFI64X2  $0x4e, Z22, Z22, Z23
	VPMAXUQ     Z23, Z22, Z22
	VSHUFI64X2  $0xb1, Z22, Z22, Z23
	VPMAXUQ     Z23, Z22, Z22
	VMOVQ       X22, AX
	VPEXTRQ     $1, X22, BX
	MOVQ        AX, largest+24(FP)
	MOVQ        BX, strongest+32(FP)
	RET

// NONZEROS sets R9 to the live rows in which the column at SI, or the one at
// other, is not zero. It leaves every bit but the sign in Z31.
#define NONZEROS(other, again) \
	VPTERNLOGQ $0xff, Z31, Z31, Z31; \
	VPSRLQ     $1, Z31, Z31; \
	XORQ       R9, R9; \
	MOVQ       Small_stride(DI), CX; \
again: \
	SUBQ      $16, CX; \
	VMOVDQU64 (SI)(CX*8), Z16; \
	VMOVDQU64 64(SI)(CX*8), Z17; \
	VPORQ     (other)(CX*8), Z16, Z16; \
	VPORQ     64(other)(CX*8), Z17, Z17; \
	VPTESTMQ  Z31, Z16, K1; \
	VPTESTMQ  Z31, Z17, K2; \
	KUNPCKBW  K1, K2, K1; \
	KMOVW     K1, AX; \
	SHLXQ     CX, AX, AX; \
	LEAQ      (R9)(AX*1), R9; \
	JNZ       again; \
	ANDQ      Small_live(DI), R9

// NOTE adds |l w| to the sums in sum.
#define NOTE(l, w, sum) VMULPD l, w, Z24; VPANDQ Z31, Z24, Z24; VADDPD Z24, sum, sum

// LOADSUMS and STORESUMS move the strip of Subtracted to and from Z22 and Z23.
#define LOADSUMS VMOVUPD Small_Subtracted(DI)(CX*8), Z22; VMOVUPD Small_Subtracted+64(DI)(CX*8), Z23
#define STORESUMS VMOVUPD Z22, Small_Subtracted(DI)(CX*8); VMOVUPD Z23, Small_Subtracted+64(DI)(CX*8)

// COUNTS sets BX and AX to the numbers of rows in K1's low half and in all of it.
#define COUNTS MOVBLZX AX, BX; POPCNTL BX, BX; MOVWLZX AX, AX; POPCNTL AX, AX

// EMIT appends the nonzeros of a strip of L to the values at dst.
#define EMIT(low, high, dst) \
	VCOMPRESSPD.Z low, K1, Z24; \
	VCOMPRESSPD.Z high, K2, Z25; \
	VMOVUPD       Z24, (dst); \
	VMOVUPD       Z25, (dst)(BX*8); \
	LEAQ          (dst)(AX*8), dst

// EMITLABELS appends their labels at R11.
#define EMITLABELS \
	VMOVDQU32     Small_Label(DI)(CX*4), Z24; \
	VPCOMPRESSD.Z Z24, K1, Z24; \
	VMOVDQU32     Z24, (R11); \
	LEAQ          (R11)(AX*4), R11

// NEXTSTRIP moves CX to the first strip with a row in R12, and takes that strip
// out of R12. It jumps to done if there is none.
#define NEXTSTRIP(done) \
	TZCNTQ R12, CX; \
	JC     done; \
	ANDQ   $-16, CX; \
	MOVQ   $-65536, AX; \
	SHLXQ  CX, AX, AX; \
	ANDQ   AX, R12

// func eliminateAVX512(s *Small, j int, inverse float64, values *float64, labels *int32) int
TEXT ·eliminateAVX512(SB), NOSPLIT, $0-48
	OPEN
	MOVQ         j+8(FP), SI
	COLUMN(SI)
	VBROADCASTSD inverse+16(FP), Z28
	MOVQ         values+24(FP), R10
	MOVQ         labels+32(FP), R11
	NONZEROS(SI, search)
	POPCNTQ      R9, AX
	MOVQ         AX, ret+40(FP)
	MOVQ         R9, R12

strips:
	NEXTSTRIP(done)
	MASKS(R9)
	VMOVUPD.Z (SI)(CX*8), K1, Z16
	VMOVUPD.Z 64(SI)(CX*8), K2, Z17
	VMULPD    Z28, Z16, Z18
	VMULPD    Z28, Z17, Z19
	LOADSUMS
	NOTE(Z18, Z16, Z22)
	NOTE(Z19, Z17, Z23)
	STORESUMS
	COUNTS
	EMIT(Z18, Z19, R10)
	EMITLABELS
	LEAQ      (DI)(CX*8), DX
	MOVQ      R9, BX

columns:
	TZCNTQ       BX, AX
	VBROADCASTSD (SI)(AX*8), Z24
	IMULQ        R8, AX
	VMOVUPD      (DX)(AX*1), Z22
	VMOVUPD      64(DX)(AX*1), Z23
	VFNMADD231PD Z24, Z18, Z22
	VFNMADD231PD Z24, Z19, Z23
	VMOVUPD      Z22, (DX)(AX*1)
	VMOVUPD      Z23, 64(DX)(AX*1)
	BLSRQ        BX, BX
	JNZ          columns
	JMP          strips

done:
	RET

// COMBINE sets dst to p u + q v.
#define COMBINE(p, u, q, v, dst) VMULPD p, u, dst; VFMADD231PD q, v, dst

// func eliminatePairAVX512(s *Small, j, k int, a, b, c float64, values *float64, labels *int32) int
TEXT ·eliminatePairAVX512(SB), NOSPLIT, $0-72
	OPEN
	MOVQ         j+8(FP), SI
	MOVQ         k+16(FP), R13
	COLUMN(SI)
	COLUMN(R13)
	VBROADCASTSD a+24(FP), Z28
	VBROADCASTSD b+32(FP), Z29
	VBROADCASTSD c+40(FP), Z30
	MOVQ         values+48(FP), R10
	MOVQ         labels+56(FP), R11
	NONZEROS(R13, search)
	POPCNTQ      R9, AX
	MOVQ         AX, ret+64(FP)
	LEAQ         (R10)(AX*8), R14 // the second column of L
	MOVQ         R9, R12

strips:
	NEXTSTRIP(done)
	MASKS(R9)
	VMOVUPD.Z (SI)(CX*8), K1, Z16
	VMOVUPD.Z 64(SI)(CX*8), K2, Z17
	VMOVUPD.Z (R13)(CX*8), K1, Z26
	VMOVUPD.Z 64(R13)(CX*8), K2, Z27
	COMBINE(Z28, Z16, Z29, Z26, Z18)
	COMBINE(Z28, Z17, Z29, Z27, Z19)
	COMBINE(Z29, Z16, Z30, Z26, Z20)
	COMBINE(Z29, Z17, Z30, Z27, Z21)
	LOADSUMS
	NOTE(Z18, Z16, Z22)
	NOTE(Z19, Z17, Z23)
	NOTE(Z20, Z26, Z22)
	NOTE(Z21, Z27, Z23)
	STORESUMS
	COUNTS
	EMIT(Z20, Z21, R14)
	EMITLABELS

	// The first column must not spill into the second, so its stores are masked.
	VCOMPRESSPD.Z Z18, K1, Z24
	VCOMPRESSPD.Z Z19, K2, Z25
	MOVL          $-1, DX
	BZHIL         AX, DX, DX
	KMOVW         DX, K3
	SHRXL         BX, DX, DX
	KMOVW         DX, K4
	VMOVUPD       Z24, K3, (R10)
	VMOVUPD       Z25, K4, (R10)(BX*8)
	LEAQ          (R10)(AX*8), R10
	LEAQ          (DI)(CX*8), DX
	MOVQ          R9, BX

columns:
	TZCNTQ       BX, AX
	VBROADCASTSD (SI)(AX*8), Z24
	VBROADCASTSD (R13)(AX*8), Z25
	IMULQ        R8, AX
	VMOVUPD      (DX)(AX*1), Z22
	VMOVUPD      64(DX)(AX*1), Z23
	VFNMADD231PD Z24, Z18, Z22
	VFNMADD231PD Z24, Z19, Z23
	VFNMADD231PD Z25, Z20, Z22
	VFNMADD231PD Z25, Z21, Z23
	VMOVUPD      Z22, (DX)(AX*1)
	VMOVUPD      Z23, 64(DX)(AX*1)
	BLSRQ        BX, BX
	JNZ          columns
	JMP          strips

done:
	RET

// EIGHTS goes through the rows in R9 eight at a time, with their mask in K1 and
// as many first lanes in K2. It applies move to Subtracted and to each column in
// R9, at R13, while R12 steps through the packed block that starts at SI.
#define EIGHTS(move) \
	POPCNTQ R9, R10; \
	MOVQ    R9, DX; \
eights: \
	MOVBLZX DX, AX; \
	POPCNTL AX, R11; \
	JZ      next; \
	KMOVW   AX, K1; \
	MOVL    $-1, AX; \
	BZHIL   R11, AX, AX; \
	KMOVW   AX, K2; \
	MOVQ    SI, R12; \
	LEAQ    Small_Subtracted(DI), R13; \
	move; \
	MOVQ    R9, BX; \
columns: \
	TZCNTQ  BX, R13; \
	COLUMN(R13); \
	LEAQ    (R12)(R10*8), R12; \
	move; \
	BLSRQ   BX, BX; \
	JNZ     columns; \
	LEAQ    (SI)(R11*8), SI; \
next: \
	ADDQ    $64, DI; \
	SHRQ    $8, DX; \
	JNZ     eights

#define PACK VMOVUPD (R13), Z16; VCOMPRESSPD.Z Z16, K1, Z16; VMOVUPD Z16, K2, (R12)
#define ADD VMOVUPD.Z (R12), K2, Z16; VEXPANDPD.Z Z16, K1, Z16; VADDPD (R13), Z16, Z16; VMOVUPD Z16, (R13)

// func packAVX512(s *Small, dst *float64)
TEXT ·packAVX512(SB), NOSPLIT, $0-16
	OPEN
	MOVQ dst+8(FP), SI
	MOVQ Small_live(DI), R9
	EIGHTS(PACK)
	RET

// func addAVX512(s *Small, packed *float64, rows uint64)
TEXT ·addAVX512(SB), NOSPLIT, $0-24
	OPEN
	MOVQ packed+8(FP), SI
	MOVQ rows+16(FP), R9
	EIGHTS(ADD)
	RET
