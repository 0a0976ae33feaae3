package solvelog

import (
	"fmt"
	"time"
)

// The rules in this file find what made the steps poor or costly.

func stepLength(e *Step) float64 { return e.StepLength }

func runawayPenalty(c *course) *Finding {
	high := c.lasting(func(e *Step) bool { return e.Penalty > 1e4*max(1, e.YNorm) && e.Backtracks > 0 })
	if high == nil {
		return nil
	}
	e := high.final()
	return &Finding{
		Code: RunawayPenalty,
		Message: fmt.Sprintf("The penalty on violation rose to %.2g, far above the multipliers (%.2g), "+
			"and the line search then cut %s short.", e.Penalty, e.YNorm, plural(len(high), "step")),
		Evidence: Evidence{
			Iterations: high.span(), Figures: figures{"penalty": Number(e.Penalty), "y_norm": Number(e.YNorm)},
			Rows: high.commonest(func(e *Step) string { return e.WorstRow }),
		},
		Advice: "Start nearer to feasible, or use the inner solver filter, which has no penalty.",
	}
}

func jamming(c *course) *Finding {
	blocked := c.lasting(func(e *Step) bool { return e.MaxStepLength < 0.05 && e.Blocking != "" })
	if blocked == nil {
		return nil
	}
	length := blocked.median(func(e *Step) float64 { return e.MaxStepLength })
	return &Finding{
		Code: Jamming,
		Message: fmt.Sprintf("The iterates jam against bounds: in %d of %s a bound allowed only a sliver of the Newton step, "+
			"typically %.2g of it.", len(blocked), plural(len(c.main), "step"), length),
		Evidence: Evidence{
			Iterations: blocked.span(), Figures: figures{"steps": Number(len(blocked)), "max_step_length": Number(length)},
			Variables: blocked.commonest(func(e *Step) string { return e.Blocking }),
		},
		Advice: "Start further inside these bounds and nearer to feasible, drop bounds that the rows imply, or raise the initial mu.",
	}
}

func negativeCurvature(c *course) *Finding {
	shifted := c.lasting(func(e *Step) bool { return e.CurvatureShift > 0 })
	if shifted == nil {
		return nil
	}
	shift := shifted.median(func(e *Step) float64 { return e.CurvatureShift })
	return &Finding{
		Code: NegativeCurvature,
		Message: fmt.Sprintf("The Hessian had negative curvature in %d of %s and was shifted, typically by %.2g. "+
			"Such steps are shorter than Newton's and converge slowly.", len(shifted), plural(len(c.main), "step"), shift),
		Evidence: Evidence{
			Iterations: shifted.span(), Figures: figures{"steps": Number(len(shifted)), "shift": Number(shift)},
			Variables: shifted.commonest(func(e *Step) string { return e.WorstVariable }),
		},
		Advice: "The problem is not convex here. Start nearer a minimum, tighten the bounds, or try the bfgs Hessian, " +
			"which is always convex. Other starts may find other minima.",
	}
}

func rejectedSteps(c *course) *Finding {
	cut := c.lasting(func(e *Step) bool { return e.Backtracks > e.Undefined })
	if cut == nil {
		return nil
	}
	length := cut.median(stepLength)
	return &Finding{
		Code: RejectedSteps,
		Message: fmt.Sprintf("The line search rejected the full step in %d of %s and typically took %.2g of it: "+
			"the functions bend too sharply for Newton's model of them.", len(cut), plural(len(c.main), "step"), length),
		Evidence: Evidence{
			Iterations: cut.span(), Figures: figures{"steps": Number(len(cut)), "step_length": Number(length)},
			Variables: cut.commonest(func(e *Step) string { return e.WorstVariable }),
			Rows:      cut.commonest(func(e *Step) string { return e.WorstRow }),
		},
		Advice: "Try the inner solver filter, which accepts more steps. Smooth any abs, min, max or if, " +
			"multiply out divisions, and start nearer the solution.",
	}
}

func slowConvergence(c *course) *Finding {
	ending := steps(last(c.main, endLength))
	ratios := errorRatios(ending)
	if !c.troubled() || len(ratios) < endLength/2 {
		return nil
	}
	ratio := geometricMean(ratios)
	if ratio < 0.2 || finalConvergence(ending).Rate == Superlinear {
		return nil
	}
	return &Finding{
		Code:    SlowConvergence,
		Message: fmt.Sprintf("Convergence is only linear: each of the last steps multiplied the error by about %.3g.", ratio),
		Evidence: Evidence{
			Iterations: ending.span(), Figures: figures{"ratio": Number(ratio)},
			Variables: ending.commonest(func(e *Step) string { return e.WorstVariable }),
		},
		Advice: "The Hessian is singular at the solution, or inexact. Look for variables that the model does not determine, " +
			"or accept a looser tolerance.",
	}
}

func heavyFill(c *course) *Finding {
	s, f := c.start, c.end.Factor
	entries := float64(s.Variables) + float64(s.Rows) + float64(s.JacobianNonzeros) + float64(s.HessianNonzeros)
	fill := float64(f.Nonzeros) / entries
	if entries == 0 || fill < 50 || f.Flops < 1e8 {
		return nil
	}
	return &Finding{
		Code: HeavyFill,
		Message: fmt.Sprintf("The %s factor has %d entries, %.0f times as many as the KKT matrix, and factoring took %s of %s.",
			f.Backend, f.Nonzeros, fill, brief(c.end.Times.Factor), brief(c.end.Times.Total)),
		Evidence: Evidence{
			Iterations: [2]int{0, c.end.Iterations},
			Figures: figures{
				"nonzeros": Number(f.Nonzeros), "fill": Number(fill), "flops": Number(f.Flops), "delayed": Number(f.Delayed),
				"factor_seconds": Number(c.end.Times.Factor) / Number(time.Second),
			},
		},
		Advice: "Use the auto or sparse backend. If it is already in use, give long sums that enter nonlinear terms " +
			"a variable and a row of their own, and cut couplings between distant parts of the model.",
	}
}
