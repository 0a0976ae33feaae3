// Package kernel holds the dense arithmetic that factorizations spend their time in.
//
// Matrices are stored by columns. The instruction set is chosen at run time:
// AVX-512 or AVX2 with FMA on amd64, NEON on arm64, and plain Go elsewhere or
// under the purego build tag.
//
// [Workspace.Update] takes each entry of C through the same chain of operations,
//
//	for p := range k { c -= a[p] * b[p] }
//
// wherever the entry lies in a tile. So a caller may split an update by rows,
// columns or depth, across threads or not, and get the same bits.
package kernel
