package engine

import (
	"context"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp/internal/expr"
	"github.com/interior/interior/nlp/internal/flat"
	"github.com/interior/interior/nlp/internal/shape"
)

// source is the part of a graph that a program computes.
type source struct {
	objective         expr.Ref
	rows              []expr.Ref
	variables, params int
	entries           int // a guess at how many partials the functions have, or 0
}

// program is a compiled problem. It works on one vector,
//
//	z = [ variables | parameters | inner variables | rows | objective ]
//
// whose last three parts are the values of its functions. A function depends
// only on elements before its own.
type program struct {
	source
	// active counts the leading elements of z by which derivatives are taken:
	// the variables, and for sensitivities the parameters too.
	active    int
	inner, m  int
	quadratic bool

	// Function f depends on the elements col[start[f]:start[f+1]] of z, apart
	// from those that are not differentiated by. Its partial derivatives by
	// them are its "partials", and linear holds the constant part of those.
	start, col []int32
	linear     []float64
	offsets    []float64 // the constant of each function
	// affine counts the first functions that have no terms, and so no other partials.
	// Those of the rest are computed, and numbered from 0 for the blocks.
	affine int
	// dense says of each inner variable whether its inputs are one long run of z.
	dense []bool

	blocks []block
	// The values are computed level by level, in parts of blocks. Derivatives
	// need no order, and are computed in whole blocks.
	levels []level
	parts  []part
	calls

	registers, saved int // how many numbers evaluating the blocks needs

	jacobian, hessian derivative
	ints              flat.Arena[int32]
}

// block is up to blockLen terms of one shape.
type block struct {
	shape.Batch
	shape *shape.Shape
	// targets says to which element of z each term is added, in rising order.
	targets []int32
	// partials has a column for each input, and seconds one for each output of
	// the Hessian stage. They say to which entry each derivative is added. The
	// partials are counted from those of function affine.
	partials, seconds []int32
	saved             int // where its saved values start
}

// blockLen is long enough to hide the cost of choosing each step, and short
// enough that a block's registers stay in the first-level cache.
const blockLen = 128

// level ends a run of functions, parts and sites that depend only on earlier levels.
type level struct{ functions, parts, sites int }

// part is the terms of a block that belong to one level.
type part struct {
	shape.Span
	block int
}

// derivative is the Jacobian or the Hessian.
type derivative struct {
	planned bool
	pattern linalg.Pattern
	// chain computes the entries if inner variables take part.
	chain *chain
	// own counts the entries that blocks add to, in the Hessian.
	own int
}

// first returns the index in z of the first function.
func (p *program) first() int { return p.variables + p.params }

func (p *program) functions() int { return p.inner + p.m + 1 }

// inputsOf returns the elements of z that function f has partials by.
func (p *program) inputsOf(f int) []int32 { return p.col[p.start[f]:p.start[f+1]] }

func (p *program) isDense(f int) bool { return f < p.inner && p.dense[f] }

// isLeaf reports whether inner variable u has no partial by another.
func (p *program) isLeaf(u int) bool {
	return u < p.levels[0].functions || !slices.ContainsFunc(p.inputsOf(u), p.isInner)
}

// plan finds the patterns that are not known yet. If ctx ends first, it returns
// that error, and may be called again.
func (p *program) plan(ctx context.Context, limit int, hessian bool) error {
	pace := pacer{ctx: ctx}
	if !p.jacobian.planned {
		if err := p.planJacobian(pace, limit); err != nil {
			return err
		}
	}
	if hessian && !p.hessian.planned {
		return p.planHessian(pace, limit)
	}
	return nil
}
