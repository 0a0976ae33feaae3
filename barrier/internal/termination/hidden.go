package termination

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
)

// hasHiddenNoise reports whether the values of sigma f + y'c along a line scatter by far
// more than is declared, and its differences are about as wrong as its gradient is
// large. That costs five values, and five more to tell noise from a sharp bend, which
// fades over a shorter way.
func (g *gauge) hasHiddenNoise(sigma float64, y []float64) bool {
	const hidden, shorter = 100, 16
	it := g.it
	gradient, jacobian := make([]float64, len(it.X)), make([]float64, it.Form.Jacobian.Len())
	if it.Form.Derivatives(gradient, jacobian, it.X) != nil {
		return false
	}
	floats.Scale(sigma, gradient)
	it.Form.Jacobian.AddMulTrans(gradient, jacobian, y)
	residual := it.Stationarity
	if sigma == 0 {
		residual = linalg.MaxNorm(gradient[:len(it.Form.Free)])
	}

	declared := max(g.noise(), vector.Epsilon)
	h := math.Cbrt(declared) // as the differences' own step
	l := line{it: it, d: inward(it, h), sigma: sigma, y: y}
	scatter, slope, size := l.sample(h)
	wrong := max(scatter/h, math.Abs(slope-floats.Dot(gradient, l.d)))
	if !(scatter > hidden*declared*(size+math.Abs(slope)) && noiseMargin*wrong > residual) {
		return false
	}
	near, _, _ := l.sample(h / shorter)
	return hidden*near > scatter
}

// line is sigma f + y'c from the iterate along d.
type line struct {
	it    *iterate.Point
	d, y  []float64
	sigma float64
}

// sample returns the noise, the slope and the size that five values at the spacing h
// show, or NaN where the functions fail.
func (l line) sample(h float64) (scatter, slope, size float64) {
	const gain = 8 // A fourth difference multiplies noise by about that.
	x, c := make([]float64, len(l.d)), make([]float64, len(l.y))
	for k, weights := range [...][2]float64{{1, -25}, {-4, 48}, {6, -36}, {-4, 16}, {1, -3}} {
		f, err := l.it.Form.Values(c, floats.AddScaledTo(x, l.it.X, float64(k)*h, l.d))
		if err != nil {
			f = math.NaN()
		}
		value := l.sigma*f + floats.Dot(l.y, c)
		scatter, slope = scatter+weights[0]*value/gain, slope+weights[1]*value/(12*h)
		size = max(size, l.sigma*math.Abs(f)+floats.Norm(l.y, 1))
	}
	return math.Abs(scatter), slope, size
}

// inward returns a direction of the variables' own sizes, along which there is room for
// five steps of the length h.
func inward(it *iterate.Point, h float64) []float64 {
	f, d := it.Form, make([]float64, len(it.X))
	for j, v := range it.X[:len(f.Free)] {
		room := f.Upper[j] - v
		if below := f.Lower[j] - v; -below > room {
			room = below
		}
		d[j] = math.Copysign(min(max(1, math.Abs(v)), math.Abs(room)/(5*h)), room)
	}
	return d
}
