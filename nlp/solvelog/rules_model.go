package solvelog

import (
	"fmt"
	"math"
	"slices"

	"github.com/interior/interior/nlp"
)

// The rules in this file find faults of the model. Each returns nil if its
// cause is absent.

func evaluationErrors(c *course) *Finding {
	const advice = "Bound the variables so that every log, square root, power and division is defined, " +
		"and start inside those bounds: the solver never leaves the bounds, but it does break rows on its way."
	hit := c.all.where(func(e *Step) bool { return e.Undefined > 0 })
	if len(hit) == 0 || c.end.Status != nlp.EvaluationError && (len(hit) < 3 || 4*len(hit) < len(c.all)) {
		return nil
	}
	points := 0
	for _, e := range hit {
		points += e.Undefined
	}
	return &Finding{
		Code: EvaluationErrors,
		Message: fmt.Sprintf("The functions were NaN or infinite at %s, which shortened %d of %s.",
			plural(points, "trial point"), len(hit), plural(len(c.all), "step")),
		Evidence: Evidence{Iterations: hit.span(), Figures: figures{"steps": Number(len(hit)), "points": Number(points)}},
		Advice:   advice,
	}
}

func divergence(c *course) *Finding {
	if len(c.all) == 0 || c.end.Status == nlp.Optimal && !c.troubled() {
		return nil
	}
	from, to := &c.origin, c.all.final()
	if c.end.Status != nlp.Unbounded && !(to.XNorm > 1e6*max(1, from.XNorm)) {
		return nil
	}
	return &Finding{
		Code: Divergence,
		Message: fmt.Sprintf("The iterates run away: the largest variable went from %.2g to %.2g in size, "+
			"and the objective from %.3g to %.3g.", from.XNorm, to.XNorm, from.Objective, to.Objective),
		Evidence: Evidence{
			Iterations: [2]int{from.Iteration, to.Iteration},
			Figures:    figures{"x_norm": Number(to.XNorm), "objective": Number(to.Objective)},
			Variables:  leaders(c.end.LargestVariables),
		},
		Advice: "Look for a missing bound or row on these variables, and check the objective's sign. " +
			"If the model is right, its best value may be reached only at infinity: add bounds that make sense.",
	}
}

func localInfeasibility(c *course) *Finding {
	if c.end.Status.Solved() || len(c.all) == 0 {
		return nil
	}
	ending := steps(last(c.all, endLength))
	violations := ending.sorted(func(e *Step) float64 { return e.Violation })
	stuck := c.troubled() && violations[0] > 1e-6 && violations[len(ending)-1] < 1.1*violations[0]
	if c.end.Status != nlp.Infeasible && !stuck {
		return nil
	}
	rows := leaders(c.end.ViolatedRows)
	if rows == nil {
		rows = ending.commonest(func(e *Step) string { return e.WorstRow })
	}
	return &Finding{
		Code:    LocalInfeasibility,
		Message: fmt.Sprintf("The violation stopped falling at %.3g.", c.end.Residuals.Violation),
		Evidence: Evidence{
			Iterations: ending.span(), Figures: figures{"violation": Number(c.end.Residuals.Violation)}, Rows: rows,
		},
		Advice: "Check these rows, and the bounds of their variables, for a conflict or a mistake of sign or units. " +
			"If the rows are nonlinear, a feasible point may lie elsewhere: try another start.",
	}
}

func badScaling(c *course) *Finding {
	s := c.scaling
	limit := 1e10
	if c.troubled() {
		limit = 1e6
	}
	e := Evidence{Figures: figures{}}
	var message string
	if spread := s.LargestVariable.Value / s.SmallestVariable.Value; spread >= limit {
		e.Figures["variable_spread"] = Number(spread)
		e.Variables = []string{s.LargestVariable.Name, s.SmallestVariable.Name}
		message += fmt.Sprintf(" The rows' derivatives reach %.2g for variable %s but only %.2g for %s.",
			s.LargestVariable.Value, s.LargestVariable.Name, s.SmallestVariable.Value, s.SmallestVariable.Name)
	}
	if spread := s.LargestRow.Value / s.SmallestRow.Value; spread >= limit {
		e.Figures["row_spread"] = Number(spread)
		e.Rows = []string{s.LargestRow.Name, s.SmallestRow.Name}
		message += fmt.Sprintf(" The derivatives of row %s reach %.2g but those of %s only %.2g.",
			s.LargestRow.Name, s.LargestRow.Value, s.SmallestRow.Name, s.SmallestRow.Value)
	}
	if g := s.LargestGradient; math.Abs(g.Value) >= 100*limit {
		e.Figures["gradient"] = Number(g.Value)
		e.Variables = slices.Compact(append([]string{g.Name}, e.Variables...))
		message += fmt.Sprintf(" The objective's derivative for %s is %.2g.", g.Name, g.Value)
	}
	if message == "" {
		return nil
	}
	return &Finding{
		Code: BadScaling, Message: "The model is badly scaled at the start." + message, Evidence: e,
		Advice: "Choose units in which the variables, and the derivatives that matter, are between 0.01 and 100, " +
			"or start nearer the solution. Automatic scaling only shrinks large rows and objectives.",
	}
}

func dependentRows(c *course) *Finding {
	shifted := c.main.where(func(e *Step) bool { return e.DualShift > 0 })
	if len(shifted) == 0 || 2*len(shifted) <= len(c.main) {
		return nil
	}
	return &Finding{
		Code: DependentRows,
		Message: fmt.Sprintf("The gradients of the rows were linearly dependent in %d of %s, so the multipliers are not unique.",
			len(shifted), plural(len(c.main), "step")),
		Evidence: Evidence{Iterations: shifted.span(), Figures: figures{"steps": Number(len(shifted))}},
		Advice: "Remove equalities that repeat or follow from others, such as the last balance of a closed network, " +
			"and rows whose variables are all fixed.",
	}
}

func growingMultipliers(c *course) *Finding {
	if len(c.main) < 5 {
		return nil
	}
	sizes := c.main.sorted(func(e *Step) float64 { return e.YNorm })
	low, high := max(1, sizes[0]), c.main.final().YNorm
	if !(high >= 1e4*low) {
		return nil
	}
	grown := c.main.where(func(e *Step) bool { return e.YNorm > 10*low })
	return &Finding{
		Code: GrowingMultipliers,
		Message: fmt.Sprintf("The largest scaled multiplier grew from %.2g to %.2g. The gradients of the active rows and bounds "+
			"vanish or become dependent near this point, so finite multipliers may not exist.", sizes[0], high),
		Evidence: Evidence{
			Iterations: grown.span(), Figures: figures{"y_norm": Number(high)}, Rows: leaders(c.end.LargestMultipliers),
		},
		Advice: "Rewrite these rows so that their gradients stay apart from zero and from each other: " +
			"g(x) = 0 for g(x)^2 = 0, one equality for two opposite inequalities, x*y <= 1e-6 for x*y = 0.",
	}
}
