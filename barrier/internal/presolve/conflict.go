package presolve

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/barrier/internal/vector"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// conflict is a row that cannot be met. It is slope times a variable, or slope times
// an earlier row into, plus a constant; or else, with -1 for both and a slope of 1, a constant.
type conflict struct {
	row, variable, into int32
	slope               float64
	// side is the one that it asks too much of: the variable's, the earlier row's
	// or its own.
	side sides
	// gap is how far it is from being met, in its own units.
	gap float64
}

// collides notes the conflict c, if b lies beyond one end of now.
func (r *reduction) collides(c conflict, b, now interval) bool {
	switch {
	case r.apart(b.lower, now.upper):
		c.side, c.gap = lowerSide, b.lower.value-now.upper.value
	case r.apart(now.lower, b.upper):
		c.side, c.gap = upperSide, now.lower.value-b.upper.value
	default:
		return false
	}
	c.gap *= math.Abs(c.slope)
	r.conflict = c
	return true
}

// apart reports whether a lower bound exceeds an upper one in earnest.
func (r *reduction) apart(lower, upper number) bool {
	gap := lower.value - upper.value
	if !(gap > r.tolerance*max(lower.size, upper.size)+roundings*(lower.noise+upper.noise)) {
		return false
	}
	// Beside 0 every number looks large, even what rounding left of a 0 when the
	// model was written. Only the model's other numbers can tell.
	return min(lower.size, upper.size) > 0 || gap > vector.Epsilon*r.largestBound()
}

func (r *reduction) largestBound() float64 {
	const meantAsInfinite = 1e9
	if d := r.user; r.largest == 0 {
		for _, bounds := range [...][]float64{d.Lower, d.Upper, d.RowLower, d.RowUpper} {
			for _, v := range bounds {
				if size := math.Abs(v); size < meantAsInfinite {
					r.largest = max(r.largest, size)
				}
			}
		}
	}
	return r.largest
}

// certify sets result to the point that shares the conflict's gap among its rows
// with the least sum of squares. The multipliers prove the conflict: they are 0 but
// for the rows and bounds that take part, J'y - zL + zU = 0, and the largest of the
// rows' is 1 in size.
func (r *reduction) certify(result *nlp.Result) {
	c, p := r.conflict, &r.probe
	p.point(r.user)
	x, y := r.start(result.X), result.Y
	known := p.value(r.graph, x) && p.differentiate(r.graph, x)

	y[c.row] = 1
	if (c.side == lowerSide) == (c.slope > 0) {
		y[c.row] = -1
	}
	clear(p.push)
	r.addRow(p.push, c.row, y[c.row], known)
	if c.into >= 0 {
		y[c.into] = -c.slope * y[c.row]
		r.addRow(p.push, c.into, y[c.into], known)
	} else if j := c.variable; j >= 0 && !r.variables.fixed(j) {
		p.push[j] = c.slope * y[c.row]
	}
	r.undoMerges(y, p.push, known)
	r.undoSingletons(y, p.push, known)
	if known {
		r.compromise(x, y)
	}
	scale := linalg.MaxNorm(y)
	floats.Scale(1/scale, y)
	for j, push := range p.push {
		result.ZLower[j], result.ZUpper[j] = max(0, push/scale), max(0, -push/scale)
	}
	if known && p.value(r.graph, x) && p.differentiate(r.graph, x) {
		r.judge(result)
	}
}

// keepConflict makes the restored multipliers of the least violation a certificate
// again: the objective has no part in it, and the largest of the rows' is 1 in size.
func (r *reduction) keepConflict(result *nlp.Result) {
	for _, row := range r.added {
		result.Y[row.Row] = 0
	}
	if scale := linalg.MaxNorm(result.Y); scale > 0 {
		for _, multipliers := range [...][]float64{result.Y, result.ZLower, result.ZUpper} {
			floats.Scale(1/scale, multipliers)
		}
	}
	if linalg.Finite(result.Residuals.KKTError) {
		r.judge(result)
	}
}

// compromise moves x, where the probe is, so that each row of the certificate y is
// violated in proportion to its multiplier.
func (r *reduction) compromise(x, y []float64) {
	c, p := r.conflict, &r.probe
	share, from := c.gap/floats.Dot(y, y), p.x
	copy(from, x)
	// reach moves the variables of row i that may move along its gradient.
	reach := func(i int32, moves func(j int32) bool) {
		miss, squares := r.user.RowLower[i]+share*y[i]-p.at.C[i], 0.0
		if y[i] > 0 {
			miss = r.user.RowUpper[i] + share*y[i] - p.at.C[i]
		}
		variables, slopes := r.entries(i, true)
		for k, j := range variables {
			if miss -= product(slopes[k], x[j]-from[j]); moves(j) {
				squares += slopes[k] * slopes[k]
			}
		}
		for k, j := range variables {
			if to := x[j] + slopes[k]*miss/squares; moves(j) && linalg.Finite(to) {
				x[j] = vector.Clamp(to, r.user.Lower[j], r.user.Upper[j])
			}
		}
	}
	for _, s := range r.singletons {
		if y[s.row] != 0 {
			reach(s.row, func(j int32) bool { return j == s.variable })
		}
	}
	if c.variable >= 0 || r.graph.Degree(int(c.row)) == 1 {
		reach(c.row, func(j int32) bool { return !r.variables.fixed(j) })
	}
}

// explain names the rows and bounds that have a multiplier in a certificate.
func (r *reduction) explain(p nlp.Point) string {
	rows := nonzeros(p.Y, nil)
	text := plural(len(rows), "row") + " " + list(rows, r.user.RowName)
	variables := nonzeros(p.ZLower, p.ZUpper)
	switch {
	case len(variables) > 0 && len(rows) > 1:
		return text + " cannot all hold within the bounds of " + list(variables, r.user.VariableName)
	case len(variables) > 0:
		return text + " is violated anywhere within the bounds of " + list(variables, r.user.VariableName)
	case len(rows) > 1:
		return text + " contradict each other"
	}
	return text + " is violated, and depends on no variable"
}

// nonzeros lists where a or b is not 0.
func nonzeros(a, b []float64) (indices []int) {
	for k, v := range a {
		if v != 0 || b != nil && b[k] != 0 {
			indices = append(indices, k)
		}
	}
	return indices
}

// list names the first few of one or more indices.
func list(indices []int, name func(int) string) string {
	const most = 4
	var names []string
	for _, k := range indices[:min(len(indices), most)] {
		names = append(names, name(k))
	}
	if len(indices) > most {
		names = append(names, strconv.Itoa(len(indices)-most)+" more")
	}
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

func plural(count int, noun string) string {
	if count == 1 {
		return noun
	}
	return noun + "s"
}
