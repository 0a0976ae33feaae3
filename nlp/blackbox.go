package nlp

import (
	"context"
	"errors"
)

// BlackBoxEvaluator is an [Evaluator] that may call the user's functions many
// times in one evaluation, as finite differences do. A call is one point at which
// their values are computed.
type BlackBoxEvaluator interface {
	Evaluator
	// Begin starts a solve. From then on an evaluation returns ctx's error, or
	// [ErrCallLimit], in place of a call that would come after ctx has ended or
	// would take Calls past the limit. A limit of 0 is none.
	Begin(ctx context.Context, limit int)
	// SetUnits gives the typical size of each variable, which the steps of
	// differences are relative to. An entry that is not positive and finite, or a
	// nil slice, stands for the size that the start and the bounds tell, as do all
	// after Begin. It does not keep the slice.
	SetUnits(units []float64)
	// Calls counts the calls since Begin. Those that it took to make the evaluator
	// count towards the first solve.
	Calls() int
}

// ErrCallLimit is what a [BlackBoxEvaluator] returns when it may call the user's
// functions no more.
var ErrCallLimit = errors.New("the limit on calls of the functions was reached")
