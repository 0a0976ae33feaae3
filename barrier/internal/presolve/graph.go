package presolve

import (
	"context"

	"github.com/interior/interior/nlp"
)

// Watchful is an evaluator that notices changes to its problem.
type Watchful interface {
	// Computes reports whether the evaluator's functions are still its problem's,
	// and d describes them.
	Computes(d *nlp.Description) bool
}

// Graph is an evaluator that can tell how its functions are built, as those of the
// expression engine can. Function i is a row, or the objective if i is the number
// of rows. The entries of its Jacobian are sorted by row.
type Graph interface {
	nlp.Evaluator
	Watchful
	// Parameters returns the parameters' values.
	Parameters() []float64

	// Degree returns that of function i as a polynomial, or 3 if it is more or none.
	Degree(i int) int
	// LinearPart returns the summands of function i that are a number, or a number
	// times a variable, and whether it is plain: has no others. Indices past the
	// variables stand for nothing, and coefficients may be 0.
	LinearPart(i int) (variables []int32, coefficients []float64, constant float64, plain bool)
	// OnlyLinear reports whether variable j appears in linear parts alone.
	OnlyLinear(j int) bool
	// AffineIn reports whether row i is an affine function of variable j while the
	// other variables stand still.
	AffineIn(i, j int) bool
	// Twins returns, for each row that is not plain, the first that is written in
	// the same way. It is nil if none repeats.
	Twins() []int32

	// WithObjective returns a Graph with rows added to its objective.
	WithObjective(rows []addedRow) nlp.Evaluator
	// Smooth returns the smooth form that suits the bounds and the sense of d, or no
	// lifts if there is none. Its description has only the patterns and Quadratic.
	Smooth(ctx context.Context, d *nlp.Description) (nlp.Description, nlp.Evaluator, []lift, error)
}

// addedRow is the summand Weight (c - Target) of an objective, for the row c.
type addedRow = struct {
	Row            int32
	Weight, Target float64
}

// lift says what was added for one abs, max, min or norm: a variable, and the rows
// from Row to before End, which may not exceed 0. Those that others depend on come
// first.
type lift = struct {
	Operator string
	// Owner is a function that holds the operation.
	Owner    int32
	Variable int32
	Row, End int32
}

// The operators of lifts that need telling apart.
const (
	// minimum has the rows t - a, where abs and max have a - t.
	minimum = "min"
	// norm is (S/t + t)/2 with t >= 0. Its row is no constraint, but only reports S.
	norm = "norm"
	// squaredNorm is a row of the problem's own, divided by a variable of its own.
	squaredNorm = "squared norm"
)
