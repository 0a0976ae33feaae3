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
	if m, s := owner(x...); s == inGraph {
		entries := 0
		for i := range rows {
			eachInRow(a, i, func(int, float64) { entries++ })
		}
		// A sum over the rows usually follows, and should not make the graph move.
		m.problem.Graph.Reserve(rows, entries+2*rows)
	}
	product := make([]Expr, rows)
	var row combination
	for i := range product {
		row.reset()
		eachInRow(a, i, func(j int, v float64) { row.add(i, j, v, x[j]) })
		product[i] = row.sum("MatVec")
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
	var form combination
	for i := range x {
		eachInRow(q, i, func(j int, v float64) {
			switch mirror := q.At(j, i); {
			case j == i || mirror == 0 || math.IsNaN(v):
				form.add(i, j, v, x[i].Mul(x[j]))
			case j > i && !math.IsNaN(mirror):
				form.add(i, j, v+mirror, x[i].Mul(x[j]))
			}
		})
	}
	return form.sum("QuadForm")
}

// eachInRow visits the elements of a row that are not 0.
func eachInRow(a mat.Matrix, i int, visit func(j int, v float64)) {
	_, to := a.Dims()
	from := 0
	switch a := a.(type) {
	case mat.RawRowViewer:
		for j, v := range a.RawRowView(i) {
			if v != 0 {
				visit(j, v)
			}
		}
		return
	case mat.Banded:
		below, above := a.Bandwidth()
		from, to = max(from, i-below), min(to, i+above+1)
	case mat.RowNonZeroDoer:
		a.DoRowNonZero(i, func(_, j int, v float64) { visit(j, v) })
		return
	}
	for j := from; j < to; j++ {
		if v := a.At(i, j); v != 0 {
			visit(j, v)
		}
	}
}

// combination is a sum whose weights are elements of a matrix.
type combination struct {
	weights []float64
	terms   []Expr
	nan     []int // the row and column of the first weight that is NaN
}

func (c *combination) reset() { *c = combination{weights: c.weights[:0], terms: c.terms[:0]} }

func (c *combination) add(i, j int, weight float64, e Expr) {
	if math.IsNaN(weight) && c.nan == nil {
		c.nan = []int{i, j}
	}
	c.weights, c.terms = append(c.weights, weight), append(c.terms, e)
}

func (c *combination) sum(what string) Expr {
	if c.nan != nil {
		return invalidf("%s of a matrix with NaN in row %d, column %d", what, c.nan[0], c.nan[1])
	}
	return weightedSum(c.weights, c.terms)
}
