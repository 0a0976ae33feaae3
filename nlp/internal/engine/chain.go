package engine

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/nlp/internal/shape"
)

// chain applies the chain rule through inner variables. It computes sparse
// rows, each a combination of parts of inputs and earlier rows, on one array:
//
//	[ 1 | inputs | rows of inner variables ]
//
// The rows of the result follow those in col, but have their own array. A chain
// stores one update for each pair of rows that meet, not one for each product.
type chain struct {
	col     []int32
	rows    []chainRow
	updates []update
	// values and results count the array's elements, and the rows that it holds.
	values, innerRows int
}

// Where a chain's array has the number 1 and its inputs.
const (
	one        = 0
	firstInput = 1
)

// chainRow ends a row's elements and its updates.
type chainRow struct{ end, updates int32 }

// segment is a run of elements of a chain's array.
type segment struct {
	start, len int32
	// dense counts the leading elements that lie in consecutive columns.
	dense int32
}

// update adds a segment, times the elements a and b, to a row.
type update struct {
	segment
	a, b int32
}

// run computes the result, given values with the inputs filled in and a zeroed
// sum with an element for each column. It leaves sum zeroed.
func (c *chain) run(result, values, sum []float64) {
	values[one] = 1
	for r := 1; r < len(c.rows); r++ {
		from, to := c.rows[r-1], c.rows[r]
		for _, u := range c.updates[from.updates:to.updates] {
			c.apply(sum, values, u)
		}
		var dst []float64
		if r <= c.innerRows {
			dst = values[from.end:to.end]
		} else {
			dst = result[int(from.end)-c.values : int(to.end)-c.values]
		}
		for k, j := range c.col[from.end:to.end] {
			dst[k], sum[j] = sum[j], 0
		}
	}
	clear(sum) // of what fell in columns that no row has
}

// apply lets a zero win in every product, as a branch not taken needs.
func (c *chain) apply(sum, values []float64, u update) {
	const worthACall = 16
	alpha := shape.MulZero(values[u.a], values[u.b])
	src, col := values[u.start:][:u.len], c.col[u.start:][:u.len]
	switch {
	case alpha == 0:
	case math.IsNaN(alpha - alpha):
		for k, j := range col {
			sum[j] += shape.MulZero(alpha, src[k])
		}
	default:
		if n := min(u.dense, u.len); n >= worthACall {
			floats.AddScaled(sum[col[0]:][:n], alpha, src[:n])
			src, col = src[n:], col[n:]
		}
		for k, j := range col {
			sum[j] += alpha * src[k]
		}
	}
}
