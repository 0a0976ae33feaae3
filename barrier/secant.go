package barrier

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/barrier/internal/quasinewton"
	"github.com/interior/interior/barrier/internal/standard"
	"github.com/interior/interior/barrier/internal/vector"
)

// maxBFGS bounds the dense approximation, which takes 16 n^2 bytes and more.
const maxBFGS = 5000

// secant feeds a quasi-Newton approximation with the steps of a run.
type secant struct {
	quasinewton.Approximation
	form        *standard.Form
	last, next  sample
	known       bool // last holds a point
	step, slope []float64
}

// sample is a point with its first derivatives.
type sample struct{ x, g, jac []float64 }

func newSecant(f *standard.Form, source Hessian) (*secant, error) {
	s := &secant{form: f}
	switch free := len(f.Free); {
	case source == BFGS && free > maxBFGS:
		return nil, fmt.Errorf("dense BFGS takes at most %d variables, and this problem has %d; use L-BFGS", maxBFGS, free)
	case source == BFGS:
		s.Approximation = quasinewton.NewBFGS(free)
	case source == LBFGS:
		s.Approximation = quasinewton.NewLBFGS(free)
	default:
		s.Approximation = quasinewton.New(free)
	}
	n, _ := f.Size()
	b := make(vector.Block, 6*n+2*f.Jacobian.Len())
	s.last = sample{b.Take(n), b.Take(n), b.Take(f.Jacobian.Len())}
	s.next = sample{b.Take(n), b.Take(n), b.Take(f.Jacobian.Len())}
	s.step, s.slope = b.Take(n), b.Take(n)
	return s, nil
}

// reset forgets all steps. s may be nil.
func (s *secant) reset() {
	if s != nil {
		s.Reset()
		s.known = false
	}
}

// hessian learns from the step that led to x, and sets h to the approximation.
func (s *secant) hessian(h, x, y []float64) error {
	copy(s.next.x, x)
	if err := s.form.Derivatives(s.next.g, s.next.jac, x); err != nil {
		return err
	}
	if s.known {
		floats.SubTo(s.step, x, s.last.x)
		floats.SubTo(s.slope, s.next.g, s.last.g)
		floats.SubTo(s.last.jac, s.next.jac, s.last.jac)
		s.form.Jacobian.AddMulTrans(s.slope, s.last.jac, y)
		free := len(s.form.Free)
		s.Update(s.step[:free], s.slope[:free])
	}
	s.last, s.next, s.known = s.next, s.last, true
	s.Values(h)
	return nil
}

// source says which approximation s is; a nil one stands for none.
func (s *secant) source() Hessian {
	if s == nil {
		return ExactHessian
	}
	if _, dense := s.Approximation.(*quasinewton.BFGS); dense {
		return BFGS
	}
	return LBFGS
}
