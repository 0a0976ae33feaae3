package solvelog

import (
	"fmt"
	"slices"

	"github.com/interior/interior/nlp"
)

// The rules in this file find faults in the values and derivatives that the
// solver was given.

func suspectDerivatives(c *course) *Finding {
	if len(c.mismatches) == 0 {
		return nil
	}
	first := c.mismatches[0]
	message := "A derivative is wrong: " + first.sentence()
	if len(c.mismatches) > 1 {
		message += fmt.Sprintf(" So are at least %d more.", len(c.mismatches)-1)
	}
	return &Finding{
		Code: SuspectDerivatives, Message: message,
		Evidence: Evidence{
			Iterations: [2]int{0, c.end.Iterations},
			Figures:    figures{"given": Number(first.Given), "estimate": Number(first.Estimate)},
			Variables:  commonest(c.mismatches, func(e *Mismatch) string { return e.Variable }),
			Rows:       commonest(c.mismatches, func(e *Mismatch) string { return e.Row }),
		},
		Advice: "Mend the derivatives and their sparsity patterns. interior check, or nlp.CheckDerivatives in Go, lists all that are wrong.",
	}
}

func evaluationErrors(c *course) *Finding {
	f := &Finding{
		Code: EvaluationErrors,
		Advice: "Bound the variables so that every log, square root, power and division is defined, and start inside " +
			"those bounds. The solver never leaves the bounds, but it does break rows on its way.",
	}
	undefined := func(e *Step) bool { return e.Undefined > 0 }
	hit := c.all.where(undefined)
	moved := slices.IndexFunc(c.notices, func(e *Notice) bool { return e.Kind == StartMoved })
	switch {
	case len(hit) >= 3 && 4*len(hit) >= len(c.all) || c.failsWith(undefined):
		f.Message = fmt.Sprintf("The functions had no finite value at trial points, which cut %s short.",
			c.share(hit, c.all))
		f.Evidence.Iterations = hit.span()
	case c.gaveUp() && len(c.undefined) > 0 && last(c.undefined, 1)[0].Iteration == c.end.Iterations:
		f.Message = "The last line search met points at which the functions had no finite value."
		f.Evidence.Iterations = [2]int{c.end.Iterations, c.end.Iterations}
	case c.end.Status == nlp.EvaluationError:
		f.Message = c.end.Message // it names the function
		f.Evidence.Iterations = [2]int{c.end.Iterations, c.end.Iterations}
	case moved >= 0:
		f.Message = "The given start could not be used: " + c.notices[moved].Message + "."
	default:
		return nil
	}
	if len(c.undefined) > 0 {
		e := c.undefined[0]
		f.Message += fmt.Sprintf(" The first time, after iteration %d, %s.", e.Iteration, e.Message)
	}
	f.Evidence.Figures = figures{"steps": Number(len(hit))}
	f.Evidence.Rows = commonest(c.undefined, func(e *Undefined) string { return e.Row })
	return f
}

// roughFunctions looks for a line search that rejects a move so small that a
// smooth function would follow its derivatives there.
func roughFunctions(c *course) *Finding {
	move := func(e *Step) float64 { return e.StepLength * e.StepNorm / max(1, e.XNorm) }
	rough := func(e *Step) bool { return e.Backtracks >= 10 && e.Undefined == 0 && move(e) < 1e-10 }
	if !c.failsWith(rough) {
		return nil
	}
	stuck := c.main.where(rough)
	size := stuck.median(move)
	return &Finding{
		Code: RoughFunctions,
		Message: fmt.Sprintf("In %s the line search had to shrink the move to about %.1g of the variables' size. "+
			"The functions have a kink or a jump here, or their rounding error is as large as the progress that is left.",
			c.share(stuck, c.main), size),
		Evidence: Evidence{
			Iterations: stuck.span(), Figures: figures{"steps": Number(len(stuck)), "move": Number(size)},
			Variables: commonest(stuck, worstVariable),
		},
		Advice: "Replace abs, min, max and if by a new variable with inequalities, or smooth them. " +
			"If the model is smooth, avoid differences of large terms, or loosen the tolerance.",
	}
}

func precisionLimit(c *course) *Finding {
	lost := func(e *Step) bool {
		return e.StepNorm < lostInRounding*e.XNorm && e.Backtracks == 0 && e.CurvatureShift == 0
	}
	if c.end.Status == nlp.Optimal || !c.failsWith(lost) {
		return nil
	}
	idle := c.main.where(lost)
	reached := idle.sorted(func(e *Step) float64 { return e.Error })[0]
	return &Finding{
		Code: PrecisionLimit,
		Message: fmt.Sprintf("In %s the Newton step was lost in the rounding of the variables. The scaled error is then %.2g, "+
			"and double precision allows no better.", c.share(idle, c.main), reached),
		Evidence: Evidence{
			Iterations: idle.span(), Figures: figures{"steps": Number(len(idle)), "error": Number(reached)},
			Variables: commonest(idle, worstVariable),
		},
		Advice: "The point is probably as good as can be had. Loosen the tolerance, or shift and scale the variables to be near 1.",
	}
}
