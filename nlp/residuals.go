package nlp

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/linalg"
)

// Residuals measure how far (x, y) is from a solution of the user's own,
// unscaled problem. Both are +Inf at a point where a value is not finite.
type Residuals struct {
	// Violation is the most that a variable or row lies outside its bounds,
	// over max(1, |its value|).
	Violation float64
	// KKTError is the largest product of a multiplier (g + J'y for a variable,
	// -y for an inequality row) and its distance, capped at 1, from the side
	// it pushes from, over max(1, largest |g_j|, largest |y_i J_ij|).
	KKTError float64
}

// Evaluation holds a problem's functions and first derivatives at one point.
type Evaluation struct {
	F        float64
	C        []float64
	Gradient []float64
	Jacobian []float64 // in the order of the description's pattern
}

// Residuals judges (x, y), given the functions at x. It needs nothing from the
// solver that found the point. It overwrites push, of length n, with g + J'y,
// which is ZLower - ZUpper at a solution.
func (d Description) Residuals(push, x, y []float64, at Evaluation) Residuals {
	scale := max(1, linalg.MaxNorm(at.Gradient), d.lagrangianGradient(push, y, &at))
	var r Residuals
	r.includeAll(x, d.Lower, d.Upper, push, 1)
	r.includeAll(at.C, d.RowLower, d.RowUpper, y, -1)
	r.KKTError /= scale
	if sum := r.Violation + r.KKTError + scale + at.F; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return Residuals{Violation: math.Inf(1), KKTError: math.Inf(1)}
	}
	return r
}

// lagrangianGradient sets sum to g + J'y, and returns the largest term of J'y. One
// that is NaN shows in the sum.
func (d *Description) lagrangianGradient(sum, y []float64, at *Evaluation) (largest float64) {
	sense := 1.0
	if d.Maximize {
		sense = -1
	}
	floats.ScaleTo(sum[:len(at.Gradient)], sense, at.Gradient)
	row, col := d.Jacobian.Row[:len(at.Jacobian)], d.Jacobian.Col[:len(at.Jacobian)]
	for k, v := range at.Jacobian {
		term := y[row[k]] * v
		sum[col[k]] += term
		if size := math.Abs(term); size > largest {
			largest = size
		}
	}
	return largest
}

// includeAll takes in variables or rows, whose multipliers are sign times those given.
// A test without divisions or guesses passes over the many that change nothing.
func (r *Residuals) includeAll(values, lower, upper, multipliers []float64, sign float64) {
	lower, upper, multipliers = lower[:len(values)], upper[:len(values)], multipliers[:len(values)]
	violation, kktError := r.Violation, r.KKTError
	for k, v := range values {
		below, above, push := lower[k]-v, upper[k]-v, sign*multipliers[k]
		product := min(-min(push*below, push*above), math.Abs(push))
		if below <= violation && -above <= violation && (product <= kktError || lower[k] == upper[k] && !math.IsNaN(push)) {
			continue
		}
		r.include(v, lower[k], upper[k], push)
		violation, kktError = r.Violation, r.KKTError
	}
}

// include takes in one variable or row, with its value and multiplier.
func (r *Residuals) include(v, lower, upper, push float64) {
	if !(lower <= v && v <= upper) || math.IsInf(v, 0) {
		r.Violation = max(r.Violation, max(lower-v, v-upper)/max(1, math.Abs(v)))
	}
	distance := upper - v
	if push > 0 {
		distance = v - lower
	}
	if lower < upper || math.IsNaN(push) {
		r.KKTError = max(r.KKTError, math.Abs(push)*min(1, max(0, distance)))
	}
}
