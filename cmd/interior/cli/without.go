package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/eqsolver"
)

// safeguard is a name that --without takes, with what it turns off in Algorithm
// A or in the outer loop.
type safeguard struct {
	name  string
	inner eqsolver.Safeguards
	outer barrier.Safeguards
}

func safeguards() []safeguard {
	return []safeguard{
		{name: "damping-weight", inner: eqsolver.DampingWeight},
		{name: "second-order-correction", inner: eqsolver.SecondOrderCorrection},
		{name: "falling-penalty", inner: eqsolver.FallingPenalty},
		{name: "funnel", inner: eqsolver.Funnel},
		{name: "multiplier-damping", inner: eqsolver.MultiplierDamping},
		{name: "rounding-slack", inner: eqsolver.RoundingSlack},
		{name: "saddle-escape", inner: eqsolver.SaddleEscape},
		{name: "restoration", outer: barrier.Restoration},
		{name: "retry", outer: barrier.Retry},
		{name: "slack-reset", outer: barrier.SlackReset},
		{name: "multiplier-estimate", outer: barrier.MultiplierEstimate},
		{name: "multiplier-balance", outer: barrier.MultiplierBalance},
		{name: "quadratic-start", outer: barrier.QuadraticStart},
		{name: "rounding-floor", outer: barrier.RoundingFloor},
		{name: "second-look", outer: barrier.SecondLook},
	}
}

func (f *solverFlags) setWithout(list string) error {
	all := safeguards()
	names := namesOf(all, func(s safeguard) string { return s.name })
	for name := range strings.SplitSeq(list, ",") {
		i := slices.Index(names, name)
		if i < 0 {
			return notOneOf(name, names)
		}
		f.innerWithout |= all[i].inner
		f.given.Without |= all[i].outer
	}
	return nil
}

// inner returns the inner solver, less the safeguards that are turned off.
func (f *solverFlags) inner() (eqsolver.Method, error) {
	if f.innerWithout == 0 {
		return f.given.Inner, nil
	}
	method := eqsolver.AlgorithmA{Without: f.innerWithout}
	if f.given.Inner != nil && f.given.Inner.Name() != method.Name() {
		return nil, fmt.Errorf("--without names a safeguard of %s, but the inner solver is %s", method.Name(), f.given.Inner.Name())
	}
	return method, nil
}
