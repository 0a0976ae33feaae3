package engine

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/nlp/internal/shape"
)

// chain applies the chain rule through inner variables. It computes sparse
// rows, each a combination of parts of inputs and earlier rows, on one array:
//
//	[ 1 | second derivatives | partials, rows of inner variables and Gram matrices ]
//
// The rows of the result follow those in col, but have their own array. A chain
// stores one update for each pair of rows that meet, not one for each product.
type chain struct {
	col     []int32
	rows    []chainRow
	updates []update
	loads   []load
	grams   []gram
	// values and innerRows count the array's elements, and the rows that it holds.
	values, innerRows int
}

// Where a chain's array has the number 1 and the second derivatives.
const (
	one         = 0
	firstSecond = 1
)

// chainRow delimits a row's elements, and ends its updates.
type chainRow struct{ start, end, updates int32 }

// load copies the partials of a run of functions to a place in the array.
type load struct{ from, to, at int32 }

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

// runChain computes the result of c in the array values, which has the second
// derivatives filled in.
func (e *evaluator) runChain(result []float64, c *chain, values []float64) {
	values[one] = 1
	for _, l := range c.loads {
		e.copyPartials(values[l.at:], int(l.from), int(l.to))
	}
	c.runRows(values, 0, 1, 1+c.innerRows, values, e.sum)
	for i := range c.grams {
		e.runGram(&c.grams[i], c, values)
	}
	c.runRows(result, c.values, 1+c.innerRows, len(c.rows), values, e.sum)
}

// runRows computes some rows into dst, whose elements are counted from base. It needs
// a zeroed sum with an element for each column, and leaves it so.
func (c *chain) runRows(dst []float64, base, from, to int, values, sum []float64) {
	for r := from; r < to; r++ {
		row := c.rows[r]
		for _, u := range c.updates[c.rows[r-1].updates:row.updates] {
			c.apply(sum, values, u)
		}
		elements := dst[int(row.start)-base : int(row.end)-base]
		for k, j := range c.col[row.start:row.end] {
			elements[k], sum[j] = sum[j], 0
		}
	}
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
