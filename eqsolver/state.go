package eqsolver

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/solvelog"
)

// State is the part of a line-search solver that every such solver has: the
// current point with its derivatives, a trial point, and the step's log. Its
// methods honour the problem's hooks.
type State struct {
	X, Y      []float64 // the caller's own slices, moved in place
	F         float64
	C         []float64
	Violation float64   // |C|
	G         []float64 // the gradient of f
	A         []float64 // the Jacobian's entries
	H         []float64 // the Hessian's entries, as of [State.LoadHessian]
	Dual      []float64 // G + A'Y

	// Trial is the latest point given to [State.Try].
	Trial Trial
	// Log describes the step under way. State and [InertiaCorrection] fill in
	// what they know; a solver may add its penalty, backtracks and corrections.
	Log *solvelog.Step

	problem     Problem
	structure   linalg.Structure
	kkt         *KKT
	step        Step
	gaussNewton gaussNewton
	remainder   float64  // the share of the violation that the latest direction left
	tried       struct { // what led to the trial point
		d     *Direction
		alpha float64
	}
}

// Trial is a point that a solver may move to. Where the problem is not
// defined, F and Violation are +Inf.
type Trial struct {
	X, C      []float64
	F         float64
	Violation float64 // |C|
}

// NewState returns a state for p, to be filled by [State.Load].
func NewState(p Problem, kkt *KKT) *State {
	s := &State{problem: p, structure: p.Structure(), kkt: kkt}
	n, m := s.structure.Size()
	block := make([]float64, 3*n+2*m+s.structure.A.Len()+s.structure.W.Len())
	s.G, s.Dual, s.Trial.X = carve(&block, n), carve(&block, n), carve(&block, n)
	s.C, s.Trial.C = carve(&block, m), carve(&block, m)
	s.A, s.H = carve(&block, s.structure.A.Len()), block
	s.Log = &s.step.Log
	return s
}

// Load makes (x, y) the current point. It returns [nlp.ErrUndefined] if the
// functions or their derivatives are not finite there.
func (s *State) Load(x, y []float64) error {
	if len(x) != len(s.G) || len(y) != len(s.C) {
		return fmt.Errorf("eqsolver: the point has %d variables and %d multipliers, but the problem has %d and %d",
			len(x), len(y), len(s.G), len(s.C))
	}
	s.X, s.Y = x, y
	*s.Log = solvelog.Step{}
	return s.evaluate()
}

func (s *State) evaluate() error {
	f, err := s.problem.Values(s.C, s.X)
	if err != nil {
		return err
	}
	s.F, s.Violation = f, linalg.Norm(s.C)
	if !linalg.Finite(s.F + s.Violation) {
		return nlp.ErrUndefined
	}
	if err := s.differentiate(s.X); err != nil {
		return err
	}
	s.updateDual()
	return nil
}

func (s *State) differentiate(x []float64) error {
	if err := s.problem.Derivatives(s.G, s.A, x); err != nil {
		return err
	}
	if !allFinite(s.G) || !allFinite(s.A) {
		return nlp.ErrUndefined
	}
	return nil
}

func (s *State) updateDual() {
	copy(s.Dual, s.G)
	s.structure.A.AddMulTrans(s.Dual, s.A, s.Y)
}

// LoadHessian sets H for the current point. An entry that is not finite, as at
// a cusp, becomes 0, and the shift makes up for it.
func (s *State) LoadHessian() error {
	s.gaussNewton.loaded = false
	err := s.problem.Hessian(s.H, s.X, s.Y)
	if errors.Is(err, nlp.ErrUndefined) {
		clear(s.H)
		return nil
	}
	if err == nil && !allFinite(s.H) {
		for k, h := range s.H {
			if !linalg.Finite(h) {
				s.H[k] = 0
			}
		}
	}
	return err
}

// Residual returns the paper's R = |g + A'y| + |c|, in Euclidean norms.
func (s *State) Residual() float64 { return linalg.Norm(s.Dual) + s.Violation }

// Measure returns the error to hold against the tolerance: the problem's own
// if it is a [Measurer], and otherwise the residual.
func (s *State) Measure() (float64, error) {
	if p, ok := s.problem.(Measurer); ok {
		return p.Measure(s.X, s.Y)
	}
	return s.Residual(), nil
}

// Newton sets d to the Newton direction, once the KKT matrix is factored.
func (s *State) Newton(ctx context.Context, d *Direction) error {
	return s.kkt.Solve(ctx, d, s.Dual, s.C)
}

// Advised sets d to the direction that the problem advises, if it is an
// [Adviser] and has advice, and otherwise to the Newton direction. After
// advice, F, G and Dual are those of a new objective.
func (s *State) Advised(ctx context.Context, d *Direction) error {
	p, ok := s.problem.(Adviser)
	if !ok {
		return s.Newton(ctx, d)
	}
	advised, err := p.Advise(ctx, s.kkt, d)
	switch {
	case err != nil:
		return err
	case !advised:
		return s.Newton(ctx, d)
	}
	d.Advised = true
	return s.evaluate()
}

// MaxStep returns the first step length to try along d.
func (s *State) MaxStep(d *Direction) float64 {
	s.Log.MaxStepLength = 1
	if p, ok := s.problem.(StepLimiter); ok {
		s.Log.MaxStepLength = p.MaxStep(s.X, d.X)
	}
	return s.Log.MaxStepLength
}

// Try sets Trial to the point X + alpha d.X.
func (s *State) Try(d *Direction, alpha float64) error {
	s.tried.d, s.tried.alpha = d, alpha
	floats.AddScaledTo(s.Trial.X, s.X, alpha, d.X)
	err := s.evaluateTrial()
	if errors.Is(err, nlp.ErrUndefined) || err == nil && !linalg.Finite(s.Trial.F+s.Trial.Violation) {
		s.Trial.F, s.Trial.Violation = math.Inf(1), math.Inf(1)
		s.Log.Undefined++
		return nil
	}
	return err
}

func (s *State) evaluateTrial() (err error) {
	if p, ok := s.problem.(Adjuster); ok {
		if err := p.Adjust(s.Trial.X); err != nil {
			return err
		}
	}
	s.Trial.F, err = s.problem.Values(s.Trial.C, s.Trial.X)
	s.Trial.Violation = linalg.Norm(s.Trial.C)
	return err
}

// Accept moves to the trial point, which lies alpha along d, moves Y as far,
// and tells the problem. If the derivatives are not finite there it stays and
// returns false, and the solver should try a shorter step.
func (s *State) Accept(d *Direction, alpha float64) (moved bool, err error) {
	if err := s.differentiate(s.Trial.X); errors.Is(err, nlp.ErrUndefined) {
		s.Log.Undefined++
		return false, s.differentiate(s.X)
	} else if err != nil {
		return false, err
	}
	copy(s.X, s.Trial.X)
	copy(s.C, s.Trial.C)
	s.gaussNewton.follow(s.F, s.Trial.F)
	s.remainder = d.Remainder / s.Violation
	s.F, s.Violation = s.Trial.F, s.Trial.Violation
	floats.AddScaled(s.Y, alpha, d.Y)
	if p, ok := s.problem.(Observer); ok {
		s.step.X, s.step.Y, s.step.Direction = s.X, s.Y, d
		s.Log.StepLength, s.Log.StepNorm = alpha, linalg.MaxNorm(d.X)
		err = p.Observe(&s.step)
	}
	s.updateDual()
	*s.Log = solvelog.Step{}
	return true, err
}

// Noise estimates how much rounding alone changes F and Violation: the effect
// of an error in the last digit of every variable, and of every product of two
// that the Hessian shows. It overwrites Trial.C.
func (s *State) Noise() (f, violation float64) {
	f = math.Abs(s.F)
	for j, g := range s.G {
		f += math.Abs(g * s.X[j])
	}
	for k, h := range s.H { // Such products can cancel to a value far smaller than they are.
		if i, j := s.structure.W.Row[k], s.structure.W.Col[k]; i != j {
			f += math.Abs(h * s.X[i] * s.X[j])
		}
	}
	rows, pattern := s.Trial.C, s.structure.A
	clear(rows)
	for k, a := range s.A {
		rows[pattern.Row[k]] += math.Abs(a * s.X[pattern.Col[k]])
	}
	return epsilon * f, epsilon * linalg.Norm(rows)
}
