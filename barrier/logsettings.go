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
	return strings.Join(append(inner.Without.Names(), s.Without.Names()...), ",")
}
