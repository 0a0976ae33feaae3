package fit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/internal/difference"
)

// linearization holds a fit's Jacobians at its solution, in the units that give each
// column of the residuals' one the length 1. No rank then depends on the user's.
type linearization struct {
	d           nlp.Description
	c           []float64
	units       []float64
	residuals   *mat.Dense // times the roots of their weights; none of weight 0
	constraints [][]float64
	precision   float64 // a singular value below this share of the largest may be 0
}

var errNoSVD = errors.New("the singular value decomposition of the Jacobian failed")

func (e *evaluator) linearize() (*linearization, error) {
	n := len(e.x)
	l := &linearization{d: e.outer, c: e.at.C[:e.m], constraints: make([][]float64, e.m)}
	for i := range l.constraints {
		l.constraints[i] = make([]float64, n)
	}
	for _, k := range e.constraints {
		l.constraints[e.inner.Jacobian.Row[k]][e.inner.Jacobian.Col[k]] += e.at.Jacobian[k]
	}
	var data []float64
	for i := range e.weights {
		if w := e.p.weight(i); w > 0 {
			data = append(data, make([]float64, n)...)
			for _, k := range e.gram.rows.of(e.m + i) {
				data[len(data)-n+int(e.inner.Jacobian.Col[k])] += math.Sqrt(w) * e.at.Jacobian[k]
			}
		}
	}
	if len(data) == 0 {
		return nil, errors.New("there is no variable, or no residual with a weight")
	}
	l.residuals = mat.NewDense(len(data)/n, n, data)
	l.precision = max(e.outer.DerivativeError/10, float64(len(data)/n+n)*difference.Epsilon)
	return l, l.equilibrate(e.x)
}

func (l *linearization) equilibrate(x []float64) error {
	l.units = make([]float64, len(x))
	effect := 0.0 // the most that a variable's whole value does to the residuals
	for j := range x {
		l.units[j] = floats.Norm(mat.Col(nil, j, l.residuals), 2)
		if !finite(l.units[j]) {
			return fmt.Errorf("a residual's derivative by %s is not finite", l.d.VariableName(j))
		}
		effect = max(effect, l.units[j]*math.Abs(x[j]))
	}
	for j, length := range l.units {
		if l.units[j] = 1 / length; length == 0 { // a variable of the constraints alone
			l.units[j] = cmp.Or(math.Abs(x[j]), 1) / cmp.Or(effect, 1)
		}
	}
	rows, _ := l.residuals.Dims()
	for i := range rows {
		floats.Mul(l.residuals.RawRowView(i), l.units)
	}
	for _, row := range l.constraints {
		floats.Mul(row, l.units)
	}
	return nil
}

// holds reports whether a bound is active: whether its multiplier, left to itself,
// would carry the point across the gap. The bound's gradient has the given length,
// and the objective's curvature is about 2.
func holds(gap, multiplier, length float64) bool { return multiplier*length*length > 2*gap }

// freeDirections returns an orthonormal basis of the directions that keep every active
// bound and row where it is. It is empty if there are none.
func (l *linearization) freeDirections(at nlp.Point) (*mat.Dense, error) {
	var free []int
	for j, x := range at.X {
		lower, upper := l.d.Lower[j], l.d.Upper[j]
		if lower < upper && !holds(x-lower, at.ZLower[j], l.units[j]) && !holds(upper-x, at.ZUpper[j], l.units[j]) {
			free = append(free, j)
		}
	}
	if len(free) == 0 {
		return new(mat.Dense), nil
	}
	null, err := l.nullSpace(l.activeRows(at.Y, free), len(free))
	if err != nil || null.IsEmpty() {
		return null, err
	}
	_, width := null.Dims()
	basis := mat.NewDense(len(at.X), width, nil)
	for k, j := range free {
		basis.SetRow(j, null.RawRowView(k))
	}
	return basis, nil
}

// activeRows returns their gradients by the free variables, each of length 1, one
// after another.
func (l *linearization) activeRows(y []float64, free []int) (rows []float64) {
	gradient := make([]float64, len(free))
	for i, row := range l.constraints {
		for k, j := range free {
			gradient[k] = row[j]
		}
		lower, upper, length := l.d.RowLower[i], l.d.RowUpper[i], floats.Norm(gradient, 2)
		if length > 0 && (lower == upper || holds(l.c[i]-lower, -y[i], length) || holds(upper-l.c[i], y[i], length)) {
			floats.Scale(1/length, gradient)
			rows = append(rows, gradient...)
		}
	}
	return rows
}

func (l *linearization) nullSpace(rows []float64, n int) (*mat.Dense, error) {
	if len(rows) == 0 {
		return mat.DenseCopyOf(mat.NewDiagDense(n, slices.Repeat([]float64{1}, n))), nil
	}
	var svd mat.SVD
	if !finite(floats.Sum(rows)) || !svd.Factorize(mat.NewDense(len(rows)/n, n, rows), mat.SVDFullV) {
		return nil, errNoSVD
	}
	rank := svd.Rank(l.precision)
	if rank == n {
		return new(mat.Dense), nil
	}
	var v mat.Dense
	svd.VTo(&v)
	return mat.DenseCopyOf(v.Slice(0, n, rank, n)), nil
}

// inverseRoot returns R, in the user's units, such that RR' is the inverse of J'WJ in
// the directions of the basis. It never forms J'WJ, which would lose twice the digits.
func (l *linearization) inverseRoot(basis *mat.Dense) (*mat.Dense, error) {
	var reduced, v, root mat.Dense
	reduced.Mul(l.residuals, basis)
	var svd mat.SVD
	if !svd.Factorize(&reduced, mat.SVDThinV) {
		return nil, errNoSVD
	}
	svd.VTo(&v)
	root.Mul(basis, &v)
	values := svd.Values(nil)
	if last := len(values) - 1; values[last] <= l.precision*values[0] {
		return nil, l.undetermined(mat.Col(nil, last, &root))
	}
	root.Apply(func(j, k int, v float64) float64 { return l.units[j] * v / values[k] }, &root)
	return &root, nil
}

// undetermined names the variables that move in a direction of no effect.
func (l *linearization) undetermined(direction []float64) error {
	const share, mostNames = 0.1, 5
	var names []string
	largest := floats.Norm(direction, math.Inf(1))
	for j, v := range direction {
		if math.Abs(v) >= share*largest && len(names) < mostNames {
			names = append(names, l.d.VariableName(j))
		}
	}
	return fmt.Errorf("the data do not determine %s: a change there leaves the residuals as they are; fix or remove a variable",
		strings.Join(names, ", "))
}
