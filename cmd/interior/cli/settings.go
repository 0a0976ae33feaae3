package cli

import (
	"cmp"
	"slices"

	"github.com/spf13/pflag"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
)

// scaling is a choice of --scaling.
type scaling string

const (
	autoScaling scaling = "auto"
	noScaling   scaling = "none"
	userScaling scaling = "user"
)

func (s scaling) String() string { return string(s) }

// solverFlags are the flags that set up the solver, whatever the problem.
type solverFlags struct {
	extras       Extras
	given        barrier.Settings
	scaling      scaling
	factorBytes  int64
	innerWithout eqsolver.Safeguards
}

func (f *solverFlags) register(flags *pflag.FlagSet) {
	f.registerEnds(flags)
	f.registerMethod(flags)
	f.registerStart(flags)
}

// registerEnds registers the flags that say when to stop.
func (f *solverFlags) registerEnds(flags *pflag.FlagSet) {
	s := &f.given
	flags.Func("tol", "stop when the scaled error is under `T` (default 1e-8)", setPositive(&s.Tolerance))
	registerCaps(flags, "", "optimal", &s.Absolute)
	flags.Func("acceptable-tol", "accept a scaled error under `T` when no better can be had (default 100 times --tol)",
		setPositive(&s.AcceptableTolerance))
	registerCaps(flags, "acceptable-", "acceptable", &s.AcceptableAbsolute)
	flags.Func("acceptable-iter", "stop after `N` acceptable iterates in a row (default 0, for never)", setCount(&s.AcceptableSteps))
	flags.Func("max-iter", "take at most `N` Newton steps (default 10000)", f.setMaxIterations)
	flags.Func("max-evaluations", "evaluate the functions at most `N` times (default 0, for no limit)", setCount(&s.MaxEvaluations))
	flags.Func("time-limit", "stop after `TIME`, such as 10s or 2m (default none)", setDuration(&s.TimeLimit))
}

// registerCaps gives the caps of one status Ipopt's names.
func registerCaps(flags *pflag.FlagSet, prefix, status string, caps *barrier.Tolerances) {
	usage := func(what string) string {
		return "call no point " + status + " whose unscaled " + what + " is over `T`"
	}
	flags.Func(prefix+"constr-viol-tol", usage("violation"), setPositive(&caps.Violation))
	flags.Func(prefix+"dual-inf-tol", usage("Lagrangian gradient"), setPositive(&caps.Stationarity))
	flags.Func(prefix+"compl-inf-tol", usage("complementarity"), setPositive(&caps.Complementarity))
}

// registerStart registers the flags that say how to begin.
func (f *solverFlags) registerStart(flags *pflag.FlagSet) {
	s := &f.given
	flags.Func("mu-init", "begin with the barrier parameter `MU` (default at most 0.1)", setPositive(&s.InitialMu))
	flags.Func("bound-push", "start inside a bound by `K` times its size (default 0.01)", setPositive(&s.BoundPush))
	flags.Func("bound-frac", "but by at most the part `K` of the room between two bounds (default 0.01)", setFraction(&s.BoundFraction))
	flags.Func("warm-start-bound-push", "the push `K` of a warm start (default none)", setPositive(&s.WarmBoundPush))
	flags.Func("warm-start-bound-frac", "the part `K` for a warm start", setFraction(&s.WarmBoundFraction))
}

// registerMethod registers the flags that say how steps are found.
func (f *solverFlags) registerMethod(flags *pflag.FlagSet) {
	s := &f.given
	flags.Func("threads", "use at most `N` cores; the answer is the same (default all)", setCount(&s.Threads))
	choiceFlag(flags, "inner", "inner solver", &s.Inner, f.extras.innerSolvers(), eqsolver.Method.Name)
	choiceFlag(flags, "kkt", "linear solver", &s.KKT, f.extras.backends(f.factorLimit), linalg.Backend.Name)
	choiceFlag(flags, "hessian", "second derivatives", &s.Hessian,
		[]barrier.Hessian{barrier.ExactHessian, barrier.BFGS, barrier.LBFGS}, barrier.Hessian.String)
	choiceFlag(flags, "mu-strategy", "how the barrier parameter falls", &s.MuStrategy,
		[]barrier.MuStrategy{barrier.AdaptiveMu, barrier.MonotoneMu}, barrier.MuStrategy.String)
	choiceFlag(flags, "scaling", "scaling by the solver's choice, none, or from a .nl file's suffixes", &f.scaling,
		[]scaling{autoScaling, noScaling, userScaling}, scaling.String)
	flags.Func("without", "turn off the safeguards `NAME,...`, to measure what they are worth", f.setWithout)
	flags.Func("max-factor-memory", "refuse a factorization that needs more than `SIZE`, such as 16G", setSize(&f.factorBytes))
}

// setMaxIterations makes 0 mean none, where to the library it means the default.
func (f *solverFlags) setMaxIterations(text string) error {
	err := setCount(&f.given.MaxIterations)(text)
	f.given.MaxIterations = cmp.Or(f.given.MaxIterations, -1)
	return err
}

// settings returns what the flags have set. User scaling is left to the caller,
// who has the file.
func (f *solverFlags) settings() (s barrier.Settings, err error) {
	s = f.given
	s.KKT = f.backend()
	if f.scaling == noScaling {
		s.Scaling = &barrier.Scaling{}
	}
	s.Inner, err = f.inner()
	return s, err
}

// backend returns the backend chosen, with its limit on memory.
func (f *solverFlags) backend() linalg.Backend {
	all := f.extras.backends(f.factorLimit)
	if f.given.KKT == nil {
		return all[0]
	}
	return all[slices.Index(namesOf(all, linalg.Backend.Name), f.given.KKT.Name())]
}

func (f *solverFlags) factorLimit(usual int64) int64 {
	return cmp.Or(f.factorBytes, fitting(usual, 1))
}
