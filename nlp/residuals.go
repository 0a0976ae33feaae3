package nlp

import "math"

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
	sense, scale := 1.0, 1.0
	if d.Maximize {
		sense = -1
	}
	for j, g := range at.Gradient {
		push[j] = sense * g
		scale = max(scale, math.Abs(g))
	}
	for k, v := range at.Jacobian {
		term := y[d.Jacobian.Row[k]] * v
		push[d.Jacobian.Col[k]] += term
		scale = max(scale, math.Abs(term))
	}
	var r Residuals
	for j, v := range x {
		r.include(v, d.Lower[j], d.Upper[j], push[j])
	}
	for i, v := range at.C {
		r.include(v, d.RowLower[i], d.RowUpper[i], -y[i])
	}
	r.KKTError /= scale
	if sum := r.Violation + r.KKTError + scale + at.F; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return Residuals{Violation: math.Inf(1), KKTError: math.Inf(1)}
	}
	return r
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
