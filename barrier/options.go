package barrier

import (
	"strings"

	"github.com/interior/interior/barrier/internal/iterate"
	"github.com/interior/interior/barrier/internal/termination"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/nlp/solvelog"
)

// options are what the settings and the inner solver switch on or off, resolved
// once.
type options struct {
	*Settings
	// published is the inner solver if it is a published method, to be left alone.
	published eqsolver.Literal
	on        Safeguards
	scaled    bool // the solver chooses the units
}

func resolve(s *Settings) *options {
	o := &options{Settings: s, on: ^s.Without, scaled: s.Scaling == nil}
	if o.published, _ = s.Inner.(eqsolver.Literal); o.published != nil {
		o.on &^= Restoration | Retry | MultiplierEstimate | MultiplierBalance | SecondLook
		o.scaled = false
	}
	return o
}

func (o *options) uses(s Safeguards) bool { return o.on&s != 0 }

// rules returns those for the judge of the user's problem, or of restoration.
func (o *options) rules(main, exact bool) termination.Rules {
	r := termination.Rules{
		Criteria:      termination.Criteria{Tolerance: o.Tolerance, AcceptableTolerance: o.AcceptableTolerance, Published: o.published != nil},
		MaxIterations: o.MaxIterations, Main: main, Exact: exact,
		Restoration: o.uses(Restoration), SecondLook: o.uses(SecondLook), Progress: o.published == nil,
	}
	if main {
		r.Absolute, r.AcceptableAbsolute = iterate.Absolute(o.Absolute), iterate.Absolute(o.AcceptableAbsolute)
		r.AcceptableSteps = o.AcceptableSteps
	}
	return r
}

// logged returns all that the user can set and the steps depend on, so that two
// logs show why their solves differ.
func (o *options) logged(hessian Hessian, warm bool) solvelog.Settings {
	inner, _ := o.Inner.(eqsolver.AlgorithmA)
	return solvelog.Settings{
		Inner: o.Inner.Name(), KKT: o.KKT.Name(), Hessian: hessian.String(),
		MuStrategy: o.MuStrategy.String(), InitialMu: o.InitialMu, Scaling: o.scalingName(),
		Without:   strings.Join(append(inner.Without.Names(), o.Without.Names()...), ","),
		Tolerance: o.Tolerance, AcceptableTolerance: o.AcceptableTolerance,
		MaxIterations: o.MaxIterations, TimeLimit: o.TimeLimit, Threads: o.Threads, WarmStart: warm,
	}
}

func (o *options) scalingName() string {
	switch s := o.Scaling; {
	case o.scaled:
		return "auto"
	case s == nil || s.Objective == 0 && s.Rows == nil && s.Variables == nil:
		return "none"
	}
	return "user"
}
