package barrier

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"time"

	"go.uber.org/zap"

	"github.com/interior/interior/barrier/internal/termination"
	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/auto"
	"github.com/interior/interior/nlp"
)

const (
	defaultMaxIterations = 10000
	// acceptableFactor is the default ratio of AcceptableTolerance to Tolerance.
	acceptableFactor = 100
)

// Settings control a solve. The zero value of every field is its default, and
// a nil *Settings stands for all defaults.
type Settings struct {
	// Tolerance bounds the scaled error of an optimal point. The default is 1e-8.
	Tolerance float64
	// AcceptableTolerance bounds the scaled error of a point that is called
	// acceptable when no better can be had. The default is 100 Tolerance.
	AcceptableTolerance float64
	// AcceptableSteps, if positive, ends a solve after that many acceptable
	// iterates in a row. By default it goes on while the steps make progress.
	AcceptableSteps int
	// Absolute and AcceptableAbsolute add caps, in the user's own units, that an
	// optimal and an acceptable point must meet as well.
	Absolute, AcceptableAbsolute Tolerances
	// MaxEvaluations bounds the calls of the user's functions, those of finite
	// differences too. At the limit the status is [nlp.IterationLimit]. By
	// default there is none.
	MaxEvaluations int
	// MaxIterations bounds the Newton steps of all phases together. The default
	// is 10,000; a negative number allows none.
	MaxIterations int
	// TimeLimit bounds the wall-clock time. By default there is none.
	TimeLimit time.Duration

	// Inner solves the barrier subproblems. The default is [eqsolver.AlgorithmA].
	Inner eqsolver.Method
	// KKT solves the Newton systems. The default is [auto.Backend].
	KKT linalg.Backend
	// Threads bounds the goroutines at work. The default is GOMAXPROCS. The
	// result does not depend on it.
	Threads int

	// Hessian says where second derivatives come from.
	Hessian Hessian
	// MuStrategy says how the barrier parameter falls.
	MuStrategy MuStrategy
	// InitialMu is the first barrier parameter. The default is at most 0.1,
	// and suits the gradient, or the error of a warm start.
	InitialMu float64
	// BoundPush and BoundFraction say how far inside its bounds a variable or
	// slack starts: by BoundPush times the bound's size, or times its own unit if
	// that is more, and by at most BoundFraction of the room between two bounds.
	// Both are 0.01 by default. If neither is set, a slack, and a variable that
	// starts on or outside a bound, go at least ten times as far, except in a linear
	// or quadratic program.
	BoundPush, BoundFraction float64
	// WarmBoundPush and WarmBoundFraction do so for a warm start, which by
	// default is left where it is.
	WarmBoundPush, WarmBoundFraction float64
	// Scaling replaces the units that the solver fits to the variables, rows and
	// objective. An empty one turns scaling off.
	Scaling *Scaling
	// Without turns safeguards off, to measure what they are worth.
	Without Safeguards

	// WarmStart is where to begin, with multipliers, in place of the problem's
	// start: usually the point of an earlier result. Any slice but X may be nil.
	WarmStart *nlp.Point
	// Logger receives the events of package solvelog. Nil is silent.
	Logger *zap.Logger
	// Callback sees the start and every iterate. If it returns false the solve
	// ends as [nlp.Canceled].
	Callback func(*Iterate) bool
}

// Tolerances cap the largest residuals of the user's own problem, unscaled. A
// field that is 0 is no cap.
type Tolerances struct {
	// Violation is how far a constraint lies outside its bounds.
	Violation float64
	// Stationarity is an entry of g + J'y - zL + zU.
	Stationarity float64
	// Complementarity is the product of a bound's distance and multiplier.
	Complementarity float64
}

func (t Tolerances) usable() bool {
	return usableSize(t.Violation) && usableSize(t.Stationarity) && usableSize(t.Complementarity)
}

// Iterate is what a callback sees, in the user's own units. It is valid only
// during the call. In restoration the multipliers are those that the main
// problem last had.
type Iterate struct {
	Iteration int
	Restoring bool
	nlp.Point
	Objective float64
	C         []float64
	Residuals nlp.Residuals
	Mu        float64
}

// Scaling holds positive factors that bring the objective, the rows and the
// variables to about 1 in size. A factor of 0, or a nil slice, stands for 1.
// Each is rounded to a power of two, so that scaling loses no digit.
type Scaling struct {
	Objective       float64
	Rows, Variables []float64
}

// withDefaults checks the settings and fills in their defaults.
func (s *Settings) withDefaults() (Settings, error) {
	var filled Settings
	if s != nil {
		filled = *s
	}
	if err := filled.check(); err != nil {
		return Settings{}, fmt.Errorf("barrier: %w", err)
	}
	if filled.Tolerance == 0 {
		filled.Tolerance = termination.DefaultTolerance
	}
	if filled.AcceptableTolerance == 0 {
		filled.AcceptableTolerance = acceptableFactor * filled.Tolerance
	}
	if filled.MaxIterations == 0 {
		filled.MaxIterations = defaultMaxIterations
	}
	filled.MaxIterations = max(0, filled.MaxIterations)
	if filled.Inner == nil {
		filled.Inner = eqsolver.AlgorithmA{}
	}
	if filled.KKT == nil {
		filled.KKT = auto.Backend{}
	}
	if filled.Threads == 0 {
		filled.Threads = runtime.GOMAXPROCS(0)
	}
	return filled, nil
}

func (s *Settings) check() error {
	switch {
	case !usableSize(s.Tolerance):
		return fmt.Errorf("the tolerance is %v; it must be positive and finite", s.Tolerance)
	case !usableSize(s.AcceptableTolerance):
		return fmt.Errorf("the acceptable tolerance is %v; it must be positive and finite", s.AcceptableTolerance)
	case !usableSize(s.InitialMu):
		return fmt.Errorf("the initial mu is %v; it must be positive and finite", s.InitialMu)
	case !s.Absolute.usable() || !s.AcceptableAbsolute.usable():
		return fmt.Errorf("the absolute tolerances are %+v and %+v; each must be positive and finite", s.Absolute, s.AcceptableAbsolute)
	case !usableSize(s.BoundPush) || !usableSize(s.WarmBoundPush):
		return fmt.Errorf("the bound pushes are %v and %v; each must be positive and finite", s.BoundPush, s.WarmBoundPush)
	case !(min(s.BoundFraction, s.WarmBoundFraction) >= 0 && max(s.BoundFraction, s.WarmBoundFraction) <= 0.5):
		return fmt.Errorf("the bound fractions are %v and %v; each must be between 0 and 0.5", s.BoundFraction, s.WarmBoundFraction)
	case s.AcceptableSteps < 0:
		return fmt.Errorf("the number of acceptable steps is %d; it must be positive", s.AcceptableSteps)
	case s.MaxEvaluations < 0:
		return fmt.Errorf("the limit on evaluations is %d; it must be positive", s.MaxEvaluations)
	case s.TimeLimit < 0:
		return fmt.Errorf("the time limit is %v; it must be positive", s.TimeLimit)
	case s.Threads < 0:
		return fmt.Errorf("the number of threads is %d; it must be positive", s.Threads)
	case s.Hessian < 0 || s.Hessian > LBFGS:
		return fmt.Errorf("there is no Hessian setting %d", int(s.Hessian))
	case s.MuStrategy < 0 || s.MuStrategy > MonotoneMu:
		return fmt.Errorf("there is no mu strategy %d", int(s.MuStrategy))
	}
	return nil
}

// usableSize reports whether v is positive and finite, or 0 for a default.
func usableSize(v float64) bool { return v >= 0 && !math.IsInf(v, 0) }

func (s *Scaling) check(d *nlp.Description) error {
	if s == nil {
		return nil
	}
	n, m := d.Size()
	if !usableSize(s.Objective) {
		return fmt.Errorf("the objective's scaling factor is %v; it must be positive and finite", s.Objective)
	}
	if err := checkEach("scaling factor", s.Variables, n, d.VariableName, usableSize); err != nil {
		return err
	}
	return checkEach("scaling factor", s.Rows, m, d.RowName, usableSize)
}

func checkWarmStart(p *nlp.Point, d *nlp.Description) error {
	if p == nil {
		return nil
	}
	n, m := d.Size()
	if len(p.X) != n {
		return fmt.Errorf("the warm start has %d variables where the problem has %d", len(p.X), n)
	}
	return errors.Join(
		checkEach("warm start", p.X, n, d.VariableName, linalg.Finite),
		checkEach("warm start's row multiplier", p.Y, m, d.RowName, linalg.Finite),
		checkEach("warm start's lower bound multiplier", p.ZLower, n, d.VariableName, linalg.Finite),
		checkEach("warm start's upper bound multiplier", p.ZUpper, n, d.VariableName, linalg.Finite),
	)
}

// checkEach checks a list with a value for every variable or every row. A nil
// list passes.
func checkEach(what string, list []float64, want int, name func(int) string, ok func(float64) bool) error {
	if list != nil && len(list) != want {
		return fmt.Errorf("%d values are given for the %s where the problem needs %d", len(list), what, want)
	}
	for k, v := range list {
		if !ok(v) {
			return fmt.Errorf("the %s of %s cannot be %v", what, name(k), v)
		}
	}
	return nil
}
