//go:build purego || !amd64

package kernel

// Only AVX2 has kernels for whole strips, so these are never called.

func updateStrip(_, _ int, _, _ Block, _ int, _ Block) { panic("kernel: no AVX2") }

func packStrips(_ strips, _ Block, _, _, _ int) { panic("kernel: no AVX2") }
