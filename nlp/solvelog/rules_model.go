package solvelog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/interior/interior/nlp"
)

// The rules in this file find problems that have no solution, or no regular one.

func divergence(c *course) *Finding {
	if len(c.all) == 0 || c.end.Status == nlp.Optimal && c.end.Iterations < slowAfter {
		return nil
	}
	from, to := &c.origin, c.all.final()
	if c.end.Status != nlp.Unbounded && !(to.XNorm > 1e8*max(1, from.XNorm)) {
		return nil
	}
	return &Finding{
		Code: Divergence,
		Message: fmt.Sprintf("The iterates run away: the objective went from %.3g to %.3g, "+
			"and the largest variable from %.2g to %.2g in size.", from.Objective, to.Objective, from.XNorm, to.XNorm),
		Evidence: Evidence{
			Iterations: [2]int{from.Iteration, to.Iteration},
			Figures:    figures{"x_norm": Number(to.XNorm), "objective": Number(to.Objective)},
			Variables:  leaders(c.end.LargestVariables),
		},
		Advice: "Look for a missing bound or row on these variables, and check the objective's sign. " +
			"If the model is right, its best value may be reached only at infinity or at a pole: add bounds that make sense.",
	}
}

func localInfeasibility(c *course) *Finding {
	const feasible = 1e-6
	violation := c.end.Residuals.Violation // of the best point; NaN without an end
	ending := last(c.all, endLength)
	f := &Finding{
		Code: LocalInfeasibility,
		Evidence: Evidence{
			Iterations: [2]int{0, c.end.Iterations}, Rows: leaders(c.end.ViolatedRows),
			Figures: figures{"violation": Number(violation), "restoration_steps": Number(c.tally.restoration)},
		},
		Advice: "Check these rows, and the bounds of their variables, for a conflict or a mistake of sign or units. " +
			"If the rows are nonlinear, a feasible point may lie elsewhere: try another start.",
	}
	if len(c.end.Conflict) > 0 {
		f.describeConflict(c.end.Conflict)
		return f
	}
	if c.end.Status == nlp.Infeasible && c.end.Iterations == 0 {
		f.Message, f.Evidence.Rows = c.end.Message, nil // it names the rows, where the start's violations do not
		return f
	}
	if c.end.Status == nlp.Infeasible && len(c.end.ViolatedRows) > 0 {
		worst := c.end.ViolatedRows[0]
		f.Message = fmt.Sprintf("No point nearby meets the rows: where the violation is least, row %s is still off by %.3g.",
			worst.Name, worst.Value) + obstacle(&c.end)
		for _, bound := range c.end.PressedBounds {
			f.Evidence.Variables = append(f.Evidence.Variables, bound.Name)
		}
		return f
	}
	// Main steps that leave the violation as it is may only be poor ones.
	if c.end.Status.Solved() || len(ending) < endLength || slices.ContainsFunc(ending, inMain) || violation <= feasible {
		return nil
	}
	sizes := ending.sorted(func(e *Step) float64 { return e.Violation })
	if !(sizes[0] > feasible && sizes[len(sizes)-1] < 1.1*sizes[0]) {
		return nil
	}
	f.Message = fmt.Sprintf("No feasible point was found. The scaled violation has all but stopped falling, at %.3g, "+
		"after %s on it alone.", ending.final().Violation, plural(c.tally.restoration, "step"))
	f.Evidence.Iterations, f.Evidence.Rows = ending.span(), commonest(ending, worstRow)
	return f
}

// describeConflict names the bounds that cannot all hold.
func (f *Finding) describeConflict(conflict []Bound) {
	const mostShown = 20
	var parts []string
	f.Evidence.Rows = nil
	for _, b := range conflict[:min(len(conflict), mostShown)] {
		kind, names := "variable", &f.Evidence.Variables
		if b.Row {
			kind, names = "row", &f.Evidence.Rows
		}
		*names = appendNew(*names, b.Name)
		parts = append(parts, fmt.Sprintf("%s %s %s %.10g", kind, b.Name, b.Relation, b.Value))
	}
	if more := len(conflict) - len(parts); more > 0 {
		parts = append(parts, fmt.Sprintf("and %d more, which the log's last line lists", more))
	}
	f.Message = "No point nearby meets all of these, and each is part of the conflict: " + strings.Join(parts, "; ") + "."
	if len(conflict) == 1 {
		f.Message = "No point nearby meets " + parts[0] + ", whatever the other rows and bounds."
	}
	f.Evidence.Figures["conflict"] = Number(len(conflict))
	f.Advice = "Relax or correct one of these: look for a mistake of sign or units. Other conflicts may remain. " +
		"If the rows are nonlinear, a feasible point may lie elsewhere: try another start."
}

// obstacle says what keeps the worst row of an infeasible solve from being met.
func obstacle(end *End) string {
	var bounds []string
	for _, bound := range end.PressedBounds {
		bounds = append(bounds, fmt.Sprintf("%s at %.6g", bound.Name, bound.Value))
	}
	switch {
	case len(bounds) > 0:
		return " The violation would fall but for the bounds that hold " + strings.Join(bounds, ", ") + "."
	case len(leaders(end.ViolatedRows)) > 1:
		return " No bound is in the way: the rows pull against each other."
	}
	return " No bound is in the way: the row itself comes no nearer around this point."
}

func dependentRows(c *course) *Finding {
	shifted := c.main.where(func(e *Step) bool { return e.DualShift > 0 })
	f := &Finding{
		Code:   DependentRows,
		Advice: "Remove equalities that repeat or follow from others, such as the last balance of a closed network.",
	}
	presolved := slices.ContainsFunc(c.notices, func(e *Notice) bool { return e.Kind == Presolved })
	if rows := c.end.DependentRows; presolved && len(shifted) == 0 && len(rows) == 2 {
		f.Message = fmt.Sprintf("Row %s repeats row %s. Presolve merged them, but their multipliers are not unique.", rows[0].Name, rows[1].Name)
		f.Evidence = Evidence{Figures: figures{"steps": 0}, Rows: []string{rows[0].Name, rows[1].Name}}
		return f
	}
	// Rows that become dependent only near the solution make the multipliers grow.
	if 2*len(shifted) <= len(c.main) || slices.Index(c.main, shifted[0]) >= 3 {
		return nil
	}
	// A singular Hessian draws a dual shift too, but then the end names no rows.
	// Only a solve that was stopped does not look for them.
	if stopped := c.End == nil || c.end.Status == nlp.TimeLimit || c.end.Status == nlp.Canceled; !stopped && len(c.end.DependentRows) == 0 {
		return nil
	}
	f.Message = fmt.Sprintf("The gradients of the rows were linearly dependent in %s, so the multipliers are not unique.",
		c.share(shifted, c.main))
	f.Evidence = Evidence{Iterations: shifted.span(), Figures: figures{"steps": Number(len(shifted))}, Rows: leaders(c.end.DependentRows)}
	return f
}

func growingMultipliers(c *course) *Finding {
	if len(c.main) == 0 || !c.troubled() && finalConvergence(c.main).Rate == Superlinear {
		return nil
	}
	low, high := c.main.sorted(func(e *Step) float64 { return e.YNorm })[0], c.main.final().YNorm
	if !(high > 1e3*max(1, low)) {
		return nil
	}
	return &Finding{
		Code: GrowingMultipliers,
		Message: fmt.Sprintf("The largest scaled multiplier grew from %.2g to %.2g. The gradients of the active rows and bounds "+
			"vanish or become dependent near this point, so finite multipliers may not exist.", low, high),
		Evidence: Evidence{
			Iterations: c.main.where(func(e *Step) bool { return e.YNorm > 10*max(1, low) }).span(),
			Figures:    figures{"y_norm": Number(high)}, Rows: leaders(c.end.LargestMultipliers),
		},
		Advice: "Rewrite these rows so that their gradients stay apart from zero and from each other: " +
			"g=0 in place of g^2=0, one equality in place of two opposite inequalities, x*y<=1e-6 in place of x*y=0.",
	}
}
