package eqsolver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/auto"
)

// The paper's tolerance and limit.
const (
	defaultTolerance     = 1e-6
	defaultMaxIterations = 1000
)

// Settings control [Solve]. The zero value of every field is its default, and a
// nil *Settings stands for all defaults.
type Settings struct {
	// Method is [AlgorithmA] by default.
	Method Method
	// Backend is [auto.Backend] by default.
	Backend linalg.Backend
	// Tolerance bounds |g + A'y| + |c|. The default is 1e-6.
	Tolerance float64
	// MaxIterations is 1,000 by default.
	MaxIterations int
}

// ErrIterationLimit is returned by [Solve] when the allowed steps do not suffice.
var ErrIterationLimit = errors.New("eqsolver: the iteration limit was reached")

// Solve runs an inner solver alone. It moves x and y, in place, to a solution of
// p, and returns the number of steps. Package barrier adds scaling,
// restoration, statuses and a log, and is the better way to get an answer.
// Of the hooks, Solve honours [StepLimiter] and [Observer].
func Solve(ctx context.Context, p Problem, x, y []float64, settings *Settings) (iterations int, err error) {
	if p == nil {
		return 0, errors.New("eqsolver: the problem is nil")
	}
	var s Settings
	if settings != nil {
		s = *settings
	}
	if s.Tolerance < 0 || !linalg.Finite(s.Tolerance) || s.MaxIterations < 0 {
		return 0, fmt.Errorf("eqsolver: the tolerance (%v) and the iteration limit (%d) must be positive and finite",
			s.Tolerance, s.MaxIterations)
	}
	structure := p.Structure()
	if err := checkStructure(structure, len(x), len(y)); err != nil {
		return 0, fmt.Errorf("eqsolver: %w", err)
	}
	if s.Method == nil {
		s.Method = AlgorithmA{}
	}
	if s.Backend == nil {
		s.Backend = auto.Backend{}
	}
	limited := &limitedProblem{Problem: p, limit: cmp.Or(s.MaxIterations, defaultMaxIterations)}
	solver := s.Method.Bind(limited, NewKKT(structure, s.Backend, runtime.GOMAXPROCS(0)))
	err = solver.Solve(ctx, x, y, cmp.Or(s.Tolerance, defaultTolerance))
	return limited.steps(x, y), err
}

func checkStructure(s linalg.Structure, n, m int) error {
	if s.W.Rows != n || s.A.Cols != n || s.A.Rows != m {
		return fmt.Errorf("the point has %d variables and %d multipliers, but the Hessian is %d by %d and the Jacobian %d by %d",
			n, m, s.W.Rows, s.W.Cols, s.A.Rows, s.A.Cols)
	}
	if err := s.W.CheckLower(); err != nil {
		return fmt.Errorf("the Hessian's pattern: %w", err)
	}
	if err := s.A.Check(); err != nil {
		return fmt.Errorf("the Jacobian's pattern: %w", err)
	}
	return nil
}

// mostValues is the number of values that one step has use for.
const mostValues = 1000

// limitedProblem counts the steps of any solver, and stops it when it sets about one
// too many. It passes on the two hooks that a problem without bounds has a use for.
type limitedProblem struct {
	Problem
	limit                         int
	observed                      int
	hessians, derivatives, values int       // requests
	x, y                          []float64 // the point of the latest Hessian
}

// begun returns the number of steps that the solver has set about. One that reports
// them asks for derivatives at trial points too; another's are taken for steps.
func (p *limitedProblem) begun() int {
	silent := p.derivatives - 1
	if p.observed > 0 {
		silent = p.derivatives / mostValues
	}
	return max(p.observed, p.hessians, silent, p.values/mostValues)
}

// steps returns the number of steps that have led to (x, y).
func (p *limitedProblem) steps(x, y []float64) int {
	steps := p.begun()
	if p.hessians > p.observed && slices.Equal(x, p.x) && slices.Equal(y, p.y) { // The last led nowhere.
		steps--
	}
	return min(steps, p.limit)
}

func (p *limitedProblem) Values(c, x []float64) (float64, error) {
	if p.values++; p.begun() > p.limit || p.observed == p.limit {
		return 0, ErrIterationLimit
	}
	return p.Problem.Values(c, x)
}

func (p *limitedProblem) Derivatives(g, jac, x []float64) error {
	if p.derivatives++; p.begun() > p.limit {
		return ErrIterationLimit
	}
	return p.Problem.Derivatives(g, jac, x)
}

func (p *limitedProblem) Hessian(h, x, y []float64) error {
	p.x, p.y = append(p.x[:0], x...), append(p.y[:0], y...)
	if p.hessians++; p.begun() > p.limit {
		return ErrIterationLimit
	}
	return p.Problem.Hessian(h, x, y)
}

func (p *limitedProblem) MaxStep(x, d []float64) float64 {
	if limiter, ok := p.Problem.(StepLimiter); ok {
		return limiter.MaxStep(x, d)
	}
	return 1
}

func (p *limitedProblem) Observe(step *Step) error {
	p.observed++
	if observer, ok := p.Problem.(Observer); ok {
		return observer.Observe(step)
	}
	return nil
}
