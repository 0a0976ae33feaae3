package eqsolver

import (
	"errors"
	"math"

	"github.com/interior/interior/nlp"
)

const (
	// The Gauss-Newton matrix is right where the residuals go to 0, and then the
	// objective falls fast. It is used after a step that took off gaussNewtonFall of it
	// (Fletcher and Xu, IMA J. Numer. Anal. 7, 1987).
	gaussNewtonFall = 0.2
	// marquardtShare of the objective is its least shift (Fan and Yuan, Computing 74, 2005).
	marquardtShare = 0.1
)

// gaussNewton says whether the Gauss-Newton matrix is to stand in for a Hessian that is
// indefinite.
type gaussNewton struct {
	loaded bool // H holds it
	slow   bool // the latest step took little off the objective
}

func (g *gaussNewton) follow(before, after float64) {
	g.slow = before-after < gaussNewtonFall*math.Abs(before)
}

func (s *State) offersGaussNewton() bool {
	p, ok := s.problem.(LeastSquares)
	return ok && !s.gaussNewton.loaded && !s.gaussNewton.slow && p.SumOfSquares()
}

// loadGaussNewton replaces H by the Gauss-Newton matrix, if that is finite.
func (s *State) loadGaussNewton() error {
	err := s.problem.(LeastSquares).GaussNewton(s.H, s.X, s.Y)
	if errors.Is(err, nlp.ErrUndefined) || err == nil && !allFinite(s.H) {
		err = s.LoadHessian()
	}
	s.gaussNewton.loaded = true
	return err
}
