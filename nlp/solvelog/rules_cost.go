package solvelog

import (
	"fmt"
	"time"

	"github.com/interior/interior/nlp"
)

// The rules in this file find what made each step dear.

func heavyFill(c *course) *Finding {
	s, f := c.start, c.end.Factor
	entries := float64(s.Variables) + float64(s.Rows) + float64(s.JacobianNonzeros) + float64(s.HessianNonzeros)
	fill := float64(f.Nonzeros) / entries
	// Grids in two dimensions fill less than this, and fewer flops take no time.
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
			},
		},
		Advice: "Use the auto or sparse backend. If one of them is in use, cut couplings between distant parts of the model, " +
			"coarsen a grid in three dimensions, or allow more threads.",
	}
}

// costlySteps explains a time limit that was met after few steps.
func costlySteps(c *course) *Finding {
	t := c.end.Times
	if c.end.Status != nlp.TimeLimit || c.end.Iterations >= 10*longAfter || t.Total <= 0 {
		return nil
	}
	part, where, advice := t.Factor+t.Solve, "linear algebra", "Allow more time or threads, or try another KKT backend."
	if t.Evaluation > part {
		part, where, advice = t.Evaluation, "the model's functions and derivatives",
			"Allow more time or threads. If the second derivatives are what costs, try the lbfgs Hessian."
	}
	if t.Setup > part {
		part, where, advice = t.Setup, "setting up", "Allow more time. A barrier.Solver that is reused sets up only once."
	}
	share := float64(part) / float64(t.Total)
	if share < 0.5 {
		return nil
	}
	return &Finding{
		Code: CostlySteps,
		Message: fmt.Sprintf("The time sufficed for only %s, at %s each, and %.0f%% of it went into %s.",
			plural(c.end.Iterations, "step"), brief(t.Total/time.Duration(max(1, c.end.Iterations))), 100*share, where),
		Evidence: Evidence{Iterations: [2]int{0, c.end.Iterations}, Figures: figures{"share": Number(share)}},
		Advice:   advice,
	}
}
