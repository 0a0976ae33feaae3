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
	edges := c.flaws(Edge)
	switch {
	case len(edges) > 0 && edges[0].Size < 1e-3 && len(c.undefined) > 0:
		f.Message = "The solve ended at the edge of where the functions are defined, and no bound marks that edge."
		f.Evidence.Iterations = [2]int{c.undefined[0].Iteration, c.end.Iterations}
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
	if len(edges) > 0 {
		f.Message += fmt.Sprintf(" The values cease to be finite%s.", edges[0].place())
	}
	f.Evidence.Figures = figures{"steps": Number(len(hit))}
	f.Evidence.Rows = commonest(c.undefined, func(e *Undefined) string { return e.Row })
	f.Evidence.locate(edges)
	return f
}

func precisionLimit(c *course) *Finding {
	lost := func(e *Step) bool {
		return e.StepNorm < lostInRounding*e.XNorm && e.Backtracks == 0 && e.CurvatureShift == 0 ||
			c.start.Quadratic && tinyMoveRejected(e) // nothing but rounding is rough there
	}
	if c.end.Status == nlp.Optimal || !c.failsWith(lost) {
		return nil
	}
	idle := c.main.where(lost)
	reached := idle.sorted(func(e *Step) float64 { return e.Error })[0]
	return &Finding{
		Code: PrecisionLimit,
		Message: fmt.Sprintf("In %s the move was lost in rounding. The scaled error is then %.2g, "+
			"and double precision allows no better.", c.share(idle, c.main), reached),
		Evidence: Evidence{
			Iterations: idle.span(), Figures: figures{"steps": Number(len(idle)), "error": Number(reached)},
			Variables: commonest(idle, worstVariable),
		},
		Advice: "The point is probably as good as can be had. Loosen the tolerance, or shift and scale the variables to be near 1.",
	}
}
