package solvelog

import (
	"fmt"
	"strings"
)

// The rules in this file find what made the steps poor.

func runawayPenalty(c *course) *Finding {
	high := c.lasting(func(e *Step) bool { return e.Penalty > 1e4*max(1, e.YNorm) && e.Backtracks > 0 })
	if high == nil {
		return nil
	}
	e := high.final()
	return &Finding{
		Code: RunawayPenalty,
		Message: fmt.Sprintf("The penalty on violation rose to %.2g, far above the multipliers (%.2g), "+
			"and the line search then cut %s short.", e.Penalty, e.YNorm, c.share(high, c.main)),
		Evidence: Evidence{
			Iterations: high.span(), Figures: figures{"penalty": Number(e.Penalty), "y_norm": Number(e.YNorm)},
			Rows: commonest(high, worstRow),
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
		Message: fmt.Sprintf("The iterates jam against bounds: in %s a bound allowed only a sliver of the Newton step, "+
			"typically %.2g of it.", c.share(blocked, c.main), length),
		Evidence: Evidence{
			Iterations: blocked.span(), Figures: figures{"steps": Number(len(blocked)), "max_step_length": Number(length)},
			Variables: commonest(blocked, func(e *Step) string { return e.Blocking }),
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
		Message: fmt.Sprintf("The Hessian had negative curvature in %s and was shifted, typically by %.2g. "+
			"Such steps are shorter than Newton's and converge slowly.", c.share(shifted, c.main), shift),
		Evidence: Evidence{
			Iterations: shifted.span(), Figures: figures{"steps": Number(len(shifted)), "shift": Number(shift)},
			Variables: commonest(shifted, worstVariable),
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
	length := cut.median(func(e *Step) float64 { return e.StepLength })
	cause := "the functions bend too sharply for Newton's model of them"
	advice := "Try the inner solver filter, which accepts more steps. Smooth any abs, min, max or if, " +
		"multiply out divisions, and start nearer the solution."
	if c.start.Quadratic {
		cause = "Newton's model of the functions is exact, so the cause is the barrier near the bounds, or steps that rounding spoils"
		advice = "Look for rows that are nearly dependent, bounds that leave no room inside, and coefficients of very different sizes. " +
			"Or try the inner solver filter, which accepts more steps."
	}
	return &Finding{
		Code: RejectedSteps,
		Message: fmt.Sprintf("The line search rejected the full step in %s and typically took %.2g of it: %s.",
			c.share(cut, c.main), length, cause),
		Evidence: Evidence{
			Iterations: cut.span(), Figures: figures{"steps": Number(len(cut)), "step_length": Number(length)},
			Variables: commonest(cut, worstVariable),
			Rows:      commonest(cut, worstRow),
		},
		Advice: advice,
	}
}

func slowConvergence(c *course) *Finding {
	ending := last(c.main, endLength)
	ratios := errorRatios(ending)
	if !c.troubled() || len(ratios) < endLength/2 || finalConvergence(ending).Rate == Superlinear {
		return nil
	}
	// The error must fall steadily, and not because the steps are cut short.
	exceptions := len(ending.where(func(e *Step) bool { return e.Backtracks > 0 }))
	for _, r := range ratios {
		if r >= 1 {
			exceptions++
		}
	}
	ratio := geometricMean(ratios)
	if ratio < 0.2 || ratio >= 1 || 4*exceptions > len(ratios) {
		return nil
	}
	advice := "The Hessian is singular at the solution, or it is wrong: look for variables that the model hardly determines, " +
		"and check the derivatives. A looser tolerance ends the solve sooner."
	if strings.HasSuffix(c.start.Settings.Hessian, "bfgs") {
		advice = "The Hessian is an approximation. Give exact second derivatives, or loosen the tolerance."
	}
	return &Finding{
		Code:    SlowConvergence,
		Message: fmt.Sprintf("Convergence is only linear: each of the last steps multiplied the error by about %.3g.", ratio),
		Evidence: Evidence{
			Iterations: ending.span(), Figures: figures{"ratio": Number(ratio)}, Variables: commonest(ending, worstVariable),
		},
		Advice: advice,
	}
}

// slowProgress looks for a long run of sound steps that are all small.
func slowProgress(c *course) *Finding {
	move := func(e *Step) float64 { return e.StepNorm / max(1, e.XNorm) }
	small := c.main.where(func(e *Step) bool {
		return e.StepLength == 1 && e.CurvatureShift == 0 && lostInRounding < move(e) && move(e) < 0.5
	})
	if len(small) < longAfter || 2*len(small) < len(c.main) {
		return nil
	}
	size := small.median(move)
	return &Finding{
		Code: SlowProgress,
		Message: fmt.Sprintf("The iterates creep, as along a narrow, curved valley: %s were taken whole, yet typically "+
			"moved only %.1g of the variables' size. They took the objective from %.6g to %.6g.",
			c.share(small, c.main), size, small[0].Objective, small.final().Objective),
		Evidence: Evidence{
			Iterations: small.span(), Figures: figures{"steps": Number(len(small)), "move": Number(size)},
			Variables: commonest(small, worstVariable),
		},
		Advice: "Look for variables that can stand in for each other, as in a sum of exponentials: fix one, or change variables. " +
			"Otherwise start nearer the solution, or allow more iterations.",
	}
}
