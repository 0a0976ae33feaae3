// Package hs holds problems from W. Hock and K. Schittkowski, Test Examples for
// Nonlinear Programming Codes (1981), written from their formulas. Rows have the
// order, signs and scales of the problems' CUTEst forms, which matter to a
// method that starts its multipliers at 1.
package hs

import (
	"math"
	"strconv"

	"github.com/interior/interior/nlp/model"
)

// Problem is one numbered problem of the collection.
type Problem struct {
	Name    string
	Class   string // CUTEst's classification
	Optimum float64
	define  func(*builder)
}

// Model builds the problem.
func (p Problem) Model() *model.Model {
	b := builder{Model: model.New()}
	b.SetName(p.Name)
	p.define(&b)
	return b.Model
}

// builder names variables x1, x2, ... and rows c1, c2, ..., as the book does.
type builder struct {
	*model.Model
	rows int
}

// variables are counted from 1; element 0 is unused.
type variables []model.Expr

// free adds an unbounded variable for each start value.
func (b *builder) free(start ...float64) variables {
	return b.boxed(math.Inf(-1), math.Inf(1), start...)
}

// above adds a variable for each start value, all with the same lower bound.
func (b *builder) above(lower float64, start ...float64) variables {
	return b.boxed(lower, math.Inf(1), start...)
}

// boxed adds a variable for each start value, all with the same bounds.
func (b *builder) boxed(lower, upper float64, start ...float64) variables {
	x := make(variables, len(start)+1)
	for j, v := range start {
		x[j+1] = b.Var("x"+strconv.Itoa(j+1), model.Bounds(lower, upper), model.Start(v))
	}
	return x
}

func (b *builder) nextRow() string {
	b.rows++
	return "c" + strconv.Itoa(b.rows)
}

func (b *builder) minimize(terms ...model.Expr) { b.Minimize(model.Sum(terms...)) }

func (b *builder) equal(e model.Expr, v float64)   { b.Equal(b.nextRow(), e, v) }
func (b *builder) atLeast(e model.Expr, v float64) { b.AtLeast(b.nextRow(), e, v) }
func (b *builder) atMost(e model.Expr, v float64)  { b.AtMost(b.nextRow(), e, v) }

// linear returns a1 x1 + a2 x2 + ...
func (x variables) linear(a ...float64) model.Expr { return weighted(a, x[1:]) }

// squares returns a1 x1^2 + a2 x2^2 + ...
func (x variables) squares(a ...float64) model.Expr {
	squares := make([]model.Expr, len(a))
	for j := range a {
		squares[j] = x[j+1].Square()
	}
	return weighted(a, squares)
}

func weighted(a []float64, terms []model.Expr) model.Expr {
	var kept []model.Expr
	for j, weight := range a {
		if weight != 0 {
			kept = append(kept, terms[j].Scale(weight))
		}
	}
	return model.Sum(kept...)
}

// off returns (e - center)^power.
func off(e model.Expr, center, power float64) model.Expr { return e.AddConst(-center).PowConst(power) }

// gap returns (a - b)^power.
func gap(a, b model.Expr, power float64) model.Expr { return a.Sub(b).PowConst(power) }

// valley returns Rosenbrock's function, depth (b - a^2)^2 + (a - 1)^2.
func valley(a, b model.Expr, depth float64) model.Expr {
	return gap(b, a.Square(), 2).Scale(depth).Add(off(a, 1, 2))
}
