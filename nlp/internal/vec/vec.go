// Package vec applies one operation to every element of a column. It uses AVX2
// where the processor has it, and plain Go elsewhere and under the purego tag.
//
// Operands are at least as long as dst, and may be dst itself. Arithmetic gives
// the same bits either way; the elementary functions differ from package math's
// by a unit or two in the last place.
package vec

import "math"

// Affine sets dst to p*x + q.
func Affine(dst []float64, p float64, x []float64, q float64) {
	x = x[:len(dst)]
	l := vectorPart(dst)
	if l > 0 {
		affineVector(dst[:l], x, p, q)
	}
	for ; l < len(dst); l++ {
		dst[l] = p*x[l] + q
	}
}

// Combine sets dst to p*x + q*y.
func Combine(dst []float64, p float64, x []float64, q float64, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	l := vectorPart(dst)
	if l > 0 {
		combineVector(dst[:l], x, y, p, q)
	}
	for ; l < len(dst); l++ {
		dst[l] = p*x[l] + q*y[l]
	}
}

// Mul sets dst to x*y.
func Mul(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	l := vectorPart(dst)
	if l > 0 {
		mulVector(dst[:l], x, y)
	}
	for ; l < len(dst); l++ {
		dst[l] = x[l] * y[l]
	}
}

// Div sets dst to x/y.
func Div(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	l := vectorPart(dst)
	if l > 0 {
		divVector(dst[:l], x, y)
	}
	for ; l < len(dst); l++ {
		dst[l] = x[l] / y[l]
	}
}

// Inverse sets dst to 1/x.
func Inverse(dst, x []float64) {
	x = x[:len(dst)]
	l := vectorPart(dst)
	if l > 0 {
		inverseVector(dst[:l], x)
	}
	for ; l < len(dst); l++ {
		dst[l] = 1 / x[l]
	}
}

// Sqrt sets dst to the square root of x.
func Sqrt(dst, x []float64) {
	x = x[:len(dst)]
	l := vectorPart(dst)
	if l > 0 {
		sqrtVector(dst[:l], x)
	}
	for ; l < len(dst); l++ {
		dst[l] = math.Sqrt(x[l])
	}
}

// Dots returns the products of x with four columns. Its length must be a multiple of 4.
func Dots(x []float64, y *[4][]float64) (sums [4]float64) {
	var parts [4][lanes]float64
	if vectorPart(x) > 0 {
		dotsVector(&parts, x, y[0][:len(x)], y[1][:len(x)], y[2][:len(x)], y[3][:len(x)])
	} else {
		for k := range parts {
			var a, b, c, d float64
			for l := 0; l < len(x); l += lanes {
				u, v := x[l:l+lanes:l+lanes], y[k][l:l+lanes:l+lanes]
				a, b, c, d = a+u[0]*v[0], b+u[1]*v[1], c+u[2]*v[2], d+u[3]*v[3]
			}
			parts[k] = [lanes]float64{a, b, c, d}
		}
	}
	for k := range parts {
		p := &parts[k]
		sums[k] = (p[0] + p[1]) + (p[2] + p[3])
	}
	return sums
}

// Sin sets dst to the sine of x.
func Sin(dst, x []float64) { elementary(dst, x, sinVector, math.Sin) }

// Cos sets dst to the cosine of x.
func Cos(dst, x []float64) { elementary(dst, x, cosVector, math.Cos) }

// Exp sets dst to the exponential of x.
func Exp(dst, x []float64) { elementary(dst, x, expVector, math.Exp) }

// Log sets dst to the natural logarithm of x.
func Log(dst, x []float64) { elementary(dst, x, logVector, math.Log) }

// lanes is the number of elements in a vector.
const lanes = 4

// elementary uses vector as far as it will go. That stops before a vector with
// an unusual element, such as a huge one or NaN, which is left to scalar.
func elementary(dst, x []float64, vector func(dst, x []float64) (done int), scalar func(float64) float64) {
	x = x[:len(dst)]
	for l := 0; l < len(dst); {
		if n := vectorPart(dst[l:]); n > 0 {
			l += vector(dst[l:l+n], x[l:])
		}
		for end := min(l+lanes, len(dst)); l < end; l++ {
			dst[l] = scalar(x[l])
		}
	}
}
