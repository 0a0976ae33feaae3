//go:build !amd64 || purego

package vec

// vectorPart is 0 without vector instructions, so the rest is never called.
func vectorPart([]float64) int { return 0 }

func affineVector(_, _ []float64, _, _ float64)                {}
func combineVector(_, _, _ []float64, _, _ float64)            {}
func mulVector(_, _, _ []float64)                              {}
func divVector(_, _, _ []float64)                              {}
func inverseVector(_, _ []float64)                             {}
func sqrtVector(_, _ []float64)                                {}
func dotsVector(_ *[4][lanes]float64, _, _, _, _, _ []float64) {}
func sinVector(_, _ []float64) int                             { return 0 }
func cosVector(_, _ []float64) int                             { return 0 }
func expVector(_, _ []float64) int                             { return 0 }
func logVector(_, _ []float64) int                             { return 0 }
