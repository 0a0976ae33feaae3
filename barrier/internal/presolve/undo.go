package presolve

import (
	"math"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// mostCorrections bounds how often a substituted variable is corrected for the
// rounding in its row.
const mostCorrections = 2

// restore turns a result of the reduced problem into one of the user's, in place.
func (r *reduction) restore(result *nlp.Result) {
	p := &r.probe
	p.point(r.user)
	known := r.restorePoint(result) && p.differentiate(r.graph, result.X)
	for j := range p.push {
		p.push[j] = result.ZLower[j] - result.ZUpper[j]
	}
	r.undoMerges(result.Y, p.push, known)
	r.undoSingletons(result.Y, p.push, known)
	for k, row := range r.added {
		result.Y[row.Row], p.push[r.substitutions[k].variable] = r.sense()*row.Weight, 0
	}
	v := &r.variables
	for j, push := range p.push {
		if v.fixed(int32(j)) || v.lower[j] != r.user.Lower[j] || v.upper[j] != r.user.Upper[j] {
			result.ZLower[j], result.ZUpper[j] = max(0, push), max(0, -push)
		}
	}
	if result.Residuals.KKTError = math.Inf(1); known {
		r.judge(result)
	}
}

// restorePoint fills in the substituted variables, and reports whether the probe has
// the values there. A solve that could evaluate nothing is not made to.
func (r *reduction) restorePoint(result *nlp.Result) bool {
	p := &r.probe
	if math.IsNaN(result.Objective) || !p.value(r.graph, result.X) {
		r.solveSubstituted(result.X, result.C)
		return false
	}
	for range mostCorrections {
		if !r.solveSubstituted(result.X, p.at.C) {
			break
		}
		if !p.value(r.graph, result.X) {
			return false
		}
	}
	return true
}

// judge fills in the result from the probe, which is at its point.
func (r *reduction) judge(result *nlp.Result) {
	p := &r.probe
	copy(result.C, p.at.C)
	result.Objective, result.Residuals = p.at.F, r.user.Residuals(p.push, result.X, result.Y, p.at)
	if math.IsInf(result.Residuals.Violation, 0) { // perhaps only for want of a derivative
		clear(p.push)
		result.Residuals.Violation = r.user.Residuals(p.push, result.X, result.Y, nlp.Evaluation{F: p.at.F, C: p.at.C}).Violation
	}
}

// undoMerges hands each multiplier to the row whose bound it belongs to. Like
// undoSingletons, it keeps push, which is g + J'y, in step.
func (r *reduction) undoMerges(y, push []float64, known bool) {
	for k := len(r.merges) - 1; k >= 0; k-- {
		s := &r.merges[k]
		if s.holds = s.supplied&holding(-y[s.into]) != 0; s.holds {
			r.hand(s, y, push, known)
		}
	}
}

// hand moves a multiplier from the row that was kept to the one that was merged.
func (r *reduction) hand(s *merge, y, push []float64, known bool) {
	y[s.row] = y[s.into] / s.ratio
	if !s.twin { // The rows may differ in their fixed variables.
		r.addRow(push, s.into, -y[s.into], known)
		r.addRow(push, s.row, y[s.row], known)
	}
	y[s.into] = 0
}

// undoSingletons hands the multiplier of each bound to the row that supplied it.
func (r *reduction) undoSingletons(y, push []float64, known bool) {
	for k := len(r.singletons) - 1; k >= 0; k-- {
		s := &r.singletons[k]
		s.holds = s.supplied&holding(push[s.variable]) != 0 || s.supplied == bothSides && r.variables.fixed(s.variable)
		if s.holds {
			y[s.row] = -push[s.variable] / s.slope
			r.addRow(push, s.row, y[s.row], known)
			push[s.variable] = 0
		}
		s.multiplier = y[s.row]
	}
}

// entries returns the gradient of row i at the probe. Unless that is known, it has
// only the linear part to go by.
func (r *reduction) entries(i int32, known bool) (variables []int32, slopes []float64) {
	if !known {
		variables, slopes, _, _ = r.graph.LinearPart(int(i))
		return variables, slopes
	}
	from, to := r.starts[i], r.starts[i+1]
	return r.user.Jacobian.Col[from:to], r.probe.at.Jacobian[from:to]
}

// addRow adds weight times the gradient of row i to the fixed variables' entries of dst.
func (r *reduction) addRow(dst []float64, i int32, weight float64, known bool) {
	variables, slopes := r.entries(i, known)
	for k, j := range variables {
		if term := weight * slopes[k]; int(j) < len(dst) && linalg.Finite(term) && r.variables.fixed(j) {
			dst[j] += term
		}
	}
}

// reduce turns a point of the user's problem, with all its slices, into one of the
// reduced problem, in place.
func (r *reduction) reduce(p *nlp.Point) {
	for j, v := range p.X[:len(r.user.Start)] {
		p.X[j] = vector.Clamp(v, r.variables.lower[j], r.variables.upper[j])
	}
	for _, s := range r.singletons {
		push := -s.slope * p.Y[s.row]
		p.ZLower[s.variable] += max(0, push)
		p.ZUpper[s.variable] += max(0, -push)
	}
	for _, s := range r.merges {
		p.Y[s.into] += s.ratio * p.Y[s.row]
	}
	for i := range int32(len(r.user.RowLower)) {
		if r.rows.free(i) {
			p.Y[i] = 0
		}
	}
}
