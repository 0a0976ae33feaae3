package kernel

import (
	"bufio"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func reportRate(b *testing.B, flops int) {
	b.ReportMetric(float64(flops)*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFlop/s")
}

func BenchmarkUpdate(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, s := range available() {
		for _, sh := range []shape{{8, 8, 2}, {30, 30, 8}, {100, 100, 32}, {300, 300, 64}, {1000, 16, 16}, {1000, 1000, 32}, {1000, 1000, 1000}} {
			var w Workspace
			c, x, y := randomBlock(rng, sh.m, sh.n), randomBlock(rng, sh.m, sh.k), randomBlock(rng, sh.n, sh.k)
			name := fmt.Sprintf("%s/%dx%dx%d", isaNames[s], sh.m, sh.n, sh.k)
			b.Run(name+"/full", func(b *testing.B) {
				for b.Loop() {
					w.update(s, region{sh.m, sh.n, sh.n}, sh.k, c, x, y)
				}
				reportRate(b, 2*sh.m*sh.n*sh.k)
			})
			b.Run(name+"/lower", func(b *testing.B) {
				for b.Loop() {
					w.update(s, region{sh.m, sh.n, 0}, sh.k, c, x, y)
				}
				reportRate(b, (2*sh.m-sh.n+1)*sh.n*sh.k)
			})
		}
	}
}

func BenchmarkMulVec(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, s := range available() {
		for _, sh := range []shape{{m: 10, k: 2}, {m: 50, k: 12}, {m: 500, k: 100}} {
			a, x, y := randomBlock(rng, sh.m, sh.k), randomVector(rng, sh.k), randomVector(rng, sh.m)
			name := fmt.Sprintf("%s/%dx%d", isaNames[s], sh.m, sh.k)
			b.Run(name, func(b *testing.B) {
				for b.Loop() {
					s.subMulVec(y, a, sh.k, x, 1)
				}
				reportRate(b, 2*sh.m*sh.k)
			})
			b.Run(name+"/transposed", func(b *testing.B) {
				for b.Loop() {
					s.subMulTransVec(x, a, y)
				}
				reportRate(b, 2*sh.m*sh.k)
			})
		}
	}
}

// BenchmarkUpdateBesideOpenBLAS takes turns with OpenBLAS's dgemm on one core, and
// compares the best time of each.
func BenchmarkUpdateBesideOpenBLAS(b *testing.B) {
	const n = 1000
	for _, s := range available()[1:] {
		b.Run(isaNames[s], func(b *testing.B) {
			dgemm := startOpenBLAS(b, s, n)
			rng := rand.New(rand.NewPCG(1, 1))
			c, x, y := Block{randomVector(rng, n*n), n}, Block{randomVector(rng, n*n), n}, Block{randomVector(rng, n*n), n}
			var w Workspace
			ours, theirs := math.Inf(1), math.Inf(1)
			for b.Loop() {
				start := time.Now()
				w.update(s, region{n, n, n}, n, c, x, y)
				ours = min(ours, time.Since(start).Seconds())
				theirs = min(theirs, dgemm())
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(2e-9*n*n*n/ours, "GFlop/s")
			b.ReportMetric(2e-9*n*n*n/theirs, "OpenBLAS-GFlop/s")
			b.ReportMetric(theirs/ours, "ratio")
		})
	}
}

// startOpenBLAS returns a function that runs one dgemm of order n and returns its
// seconds. OpenBLAS falls back to slow kernels on a processor newer than itself,
// so it is told to use those of the instruction set under test.
func startOpenBLAS(b *testing.B, s isa, n int) (dgemm func() float64) {
	cmd := exec.CommandContext(b.Context(), "python3", "testdata/dgemm.py", strconv.Itoa(n))
	if core, ok := map[isa]string{avx2: "Haswell", avx512: "SkylakeX"}[s]; ok {
		cmd.Env = append(os.Environ(), "OPENBLAS_CORETYPE="+core)
	}
	requests, err := cmd.StdinPipe()
	require.NoError(b, err)
	replies, err := cmd.StdoutPipe()
	require.NoError(b, err)
	if err := cmd.Start(); err != nil {
		b.Skip("needs Python:", err)
	}
	b.Cleanup(func() { _ = cmd.Wait() }) // the end of b's context kills it
	lines := bufio.NewScanner(replies)
	if !lines.Scan() {
		b.Skip("needs OpenBLAS")
	}
	b.Log("OpenBLAS kernels:", lines.Text())
	return func() float64 {
		_, err := fmt.Fprintln(requests)
		require.NoError(b, err)
		require.True(b, lines.Scan(), "dgemm.py ended early")
		seconds, err := strconv.ParseFloat(lines.Text(), 64)
		require.NoError(b, err)
		return seconds
	}
}
