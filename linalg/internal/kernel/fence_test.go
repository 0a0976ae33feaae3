//go:build unix

package kernel

import (
	"math/rand/v2"
	"os"
	"runtime/debug"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// fence is memory that ends at a page which faults when touched.
type fence []float64

func newFence(t *testing.T) fence {
	const usable = 1 << 18
	memory, err := unix.Mmap(-1, 0, usable+os.Getpagesize(), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, unix.Munmap(memory)) })
	require.NoError(t, unix.Mprotect(memory[usable:], unix.PROT_NONE))
	return unsafe.Slice((*float64)(unsafe.Pointer(&memory[0])), usable/8)
}

// block returns a random matrix whose last entry is the last before the fence.
func (f fence) block(rng *rand.Rand, rows, cols int) Block {
	b := randomBlock(rng, rows, cols)
	data := f[len(f)-len(b.Data):]
	copy(data, b.Data)
	return Block{data, b.Stride}
}

func TestKernelsTouchNothingPastTheirOperands(t *testing.T) {
	forEachISA(t, func(t *testing.T, s isa) {
		defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
		rng := rand.New(rand.NewPCG(6, 6))
		first, second, third := newFence(t), newFence(t), newFence(t)
		var w Workspace
		for m := 1; m < 125; m++ {
			n, k := 1+m%19, 1+m%7
			require.NotPanics(t, func() {
				for _, r := range (shape{m, n, k}).regions() {
					w.update(s, r, k, first.block(rng, m, n), second.block(rng, m, k), third.block(rng, n, k))
				}
				a, x, y := first.block(rng, m, n), second.block(rng, n, 1).Data, third.block(rng, m, 1).Data
				s.subMulVec(y, a, n, x, 1)
				s.subMulTransVec(x, a, y)
				last := a.Col(n-1, 0, m)
				s.axpy(y, s.dot(y, last), last)
				s.scale(y, s.maxAbs(last), last)
				s.maxAbsScaled(y, last, m%2 == 0)

				l := first.block(rng, packedLen(m+1, min(m, n)), 1).Data
				s.solveLower(second.block(rng, m+1, 1).Data, l, min(m, n))
				s.solveUpper(second.block(rng, m+1, 1).Data, l, min(m, n))
				padded := (m + lanes - 1) &^ (lanes - 1)
				w.updatePadded(s, 0, m, m, 40, first.block(rng, padded, m), second.block(rng, padded, 40), third.block(rng, m, 40))
			}, "%d by %d by %d", m, n, k)
		}
	})
}
