package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// MatVec returns the product of the matrix a and the vector x. The zeros of a take
// no room, and nothing of a is kept.
func MatVec(a mat.Matrix, x []Expr) []Expr {
	if a == nil {
		return []Expr{invalidf("MatVec of a nil matrix")}
	}
	rows, cols := a.Dims()
	if cols != len(x) {
		return slices.Repeat([]Expr{invalidf("MatVec of a %d by %d matrix and %d expressions", rows, cols, len(x))}, max(rows, 1))
	}
	var row sparseRow
	if m, s := owner(x...); s == inGraph {
		entries := 0
		for i := range rows {
			entries += len(row.read(a, i).cols)
		}
		// A sum over the rows usually follows, and should not make the graph move.
		m.problem.Graph.Reserve(rows, entries+2*rows)
	}
	product, terms := make([]Expr, rows), []Expr(nil)
	for i := range product {
		if j := row.read(a, i).findNaN(); j >= 0 {
			product[i] = invalidf("MatVec of a matrix with NaN in row %d, column %d", i, j)
		} else if len(row.cols) == len(x) && slices.IsSorted(row.cols) {
			product[i] = weightedSum(row.values, x)
		} else {
			terms = terms[:0]
			for _, j := range row.cols {
				terms = append(terms, x[j])
			}
			product[i] = weightedSum(row.values, terms)
		}
	}
	return product
}

// QuadForm returns x'Qx, for a square q that need not be symmetric. The zeros of q
// take no room, and nothing of q is kept.
func QuadForm(q mat.Matrix, x []Expr) Expr {
	if q == nil {
		return invalidf("QuadForm of a nil matrix")
	}
	if rows, cols := q.Dims(); rows != len(x) || cols != len(x) {
		return invalidf("QuadForm of a %d by %d matrix and %d expressions", rows, cols, len(x))
	}
	var (
		row     sparseRow
		weights []float64
		terms   []Expr
	)
	for i := range x {
		if j := row.read(q, i).findNaN(); j >= 0 {
			return invalidf("QuadForm of a matrix with NaN in row %d, column %d", i, j)
		}
		for k, j := range row.cols {
			mirror := 0.0
			if j != i {
				mirror = q.At(j, i)
			}
			if j > i || mirror == 0 { // else the pair has had its term
				weights, terms = append(weights, row.values[k]+mirror), append(terms, x[i].Mul(x[j]))
			}
		}
	}
	return Dot(weights, terms)
}

// sparseRow is the elements of a matrix's row that are not 0.
type sparseRow struct {
	cols   []int
	values []float64
}

// read makes r row i of a.
func (r *sparseRow) read(a mat.Matrix, i int) *sparseRow {
	r.cols, r.values = r.cols[:0], r.values[:0]
	_, to := a.Dims()
	from := 0
	switch a := a.(type) {
	case mat.RawRowViewer:
		for j, v := range a.RawRowView(i) {
			r.add(j, v)
		}
		return r
	case mat.Banded:
		below, above := a.Bandwidth()
		from, to = max(from, i-below), min(to, i+above+1)
	case mat.RowNonZeroDoer:
		a.DoRowNonZero(i, func(_, j int, v float64) { r.add(j, v) })
		return r
	}
	for j := from; j < to; j++ {
		r.add(j, a.At(i, j))
	}
	return r
}

func (r *sparseRow) add(j int, v float64) {
	if v != 0 {
		r.cols, r.values = append(r.cols, j), append(r.values, v)
	}
}

// findNaN returns the column of the first NaN, or -1.
func (r *sparseRow) findNaN() int {
	if k := slices.IndexFunc(r.values, math.IsNaN); k >= 0 {
		return r.cols[k]
	}
	return -1
}
