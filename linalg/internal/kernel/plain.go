package kernel

import "math"

func axpyPlain(y []float64, alpha float64, x []float64) {
	for i, v := range x[:len(y)] {
		y[i] += alpha * v
	}
}

func scalePlain(dst []float64, alpha float64, x []float64) {
	for i, v := range x[:len(dst)] {
		dst[i] = alpha * v
	}
}

// dotPlain keeps four sums, so that an addition need not wait for the last.
func dotPlain(x, y []float64) float64 {
	var s0, s1, s2, s3 float64
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		s0, s1, s2, s3 = s0+x[0]*y[0], s1+x[1]*y[1], s2+x[2]*y[2], s3+x[3]*y[3]
	}
	for i, v := range x {
		s0 += v * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

// maxAbsPlain compares magnitudes as integers, which orders them as numbers and
// puts NaN above them all.
func maxAbsPlain(x []float64) float64 {
	var most uint64
	for _, v := range x {
		most = max(most, math.Float64bits(v)&^(1<<63))
	}
	return math.Float64frombits(most)
}

// subMulVecPlain takes four columns at a time, to load and store y less often.
func subMulVecPlain(y []float64, a Block, k int, x []float64, incX int) {
	m, p := len(y), 0
	for ; p+4 <= k; p += 4 {
		a0, a1, a2, a3 := a.Col(p, 0, m), a.Col(p+1, 0, m), a.Col(p+2, 0, m), a.Col(p+3, 0, m)
		x0, x1, x2, x3 := x[p*incX], x[(p+1)*incX], x[(p+2)*incX], x[(p+3)*incX]
		for i, v := range y {
			y[i] = v - a0[i]*x0 - a1[i]*x1 - a2[i]*x2 - a3[i]*x3
		}
	}
	for ; p < k; p++ {
		axpyPlain(y, -x[p*incX], a.Col(p, 0, m))
	}
}

func subMulTransVecPlain(y []float64, a Block, x []float64) {
	for j := range y {
		y[j] -= dotPlain(a.Col(j, 0, len(x)), x)
	}
}

func maxAbsScaledPlain(x, scale []float64, divide bool) (float64, float64) {
	var largest, scaled uint64 // magnitudes sort as their bits do, and NaN last
	for i, v := range x {
		v = math.Abs(v)
		largest = max(largest, math.Float64bits(v))
		if divide {
			v /= scale[i]
		} else {
			v *= scale[i]
		}
		scaled = max(scaled, math.Float64bits(v))
	}
	return math.Float64frombits(largest), math.Float64frombits(scaled)
}
