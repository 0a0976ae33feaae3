package barrier

import (
	"strings"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/nlp/solvelog"
)

// loggedSettings returns all that the user can set and the steps depend on, so
// that two logs show why their solves differ.
func (r *run) loggedSettings(warm bool) solvelog.Settings {
	s := r.settings
	return solvelog.Settings{
		Inner: s.Inner.Name(), KKT: s.KKT.Name(), Hessian: r.hessianSource().String(),
		MuStrategy: s.MuStrategy.String(), InitialMu: s.InitialMu, Scaling: r.scalingName(), Without: s.safeguardsOff(),
		Tolerance: s.Tolerance, AcceptableTolerance: s.AcceptableTolerance,
		MaxIterations: s.MaxIterations, TimeLimit: s.TimeLimit, Threads: s.Threads, WarmStart: warm,
	}
}

func (r *run) scalingName() string {
	switch s := r.settings.Scaling; {
	case s == nil && !r.literal:
		return "gradient"
	case s == nil || s.Objective == 0 && s.Rows == nil && s.Variables == nil:
		return "none"
	}
	return "user"
}

// safeguardsOff lists the safeguards that are turned off, as the command's
// --without takes them.
func (s *Settings) safeguardsOff() string {
	inner, _ := s.Inner.(eqsolver.AlgorithmA)
	var names []string
	note := func(name string, off bool) {
		if off {
			names = append(names, name)
		}
	}
	note("damping-weight", inner.Without&eqsolver.DampingWeight != 0)
	note("second-order-correction", inner.Without&eqsolver.SecondOrderCorrection != 0)
	note("falling-penalty", inner.Without&eqsolver.FallingPenalty != 0)
	note("funnel", inner.Without&eqsolver.Funnel != 0)
	note("multiplier-damping", inner.Without&eqsolver.MultiplierDamping != 0)
	note("rounding-slack", inner.Without&eqsolver.RoundingSlack != 0)
	note("saddle-escape", inner.Without&eqsolver.SaddleEscape != 0)
	note("restoration", s.Without&Restoration != 0)
	note("retry", s.Without&Retry != 0)
	note("slack-reset", s.Without&SlackReset != 0)
	note("multiplier-estimate", s.Without&MultiplierEstimate != 0)
	note("multiplier-balance", s.Without&MultiplierBalance != 0)
	note("quadratic-start", s.Without&QuadraticStart != 0)
	note("rounding-floor", s.Without&RoundingFloor != 0)
	note("second-look", s.Without&SecondLook != 0)
	return strings.Join(names, ",")
}
