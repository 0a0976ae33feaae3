package linalgtest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/interior/interior/linalg"
)

// accuracy is the largest error allowed in an unknown, relative to its size.
const accuracy = 1e-7

// session drives one factorizer, and watches that it leaves its inputs alone.
type session struct {
	*system
	factorizer linalg.Factorizer
	given      linalg.Structure // the copies that the backend has
	matrix     linalg.Matrix
}

func analyze(b linalg.Backend, s *system, threads int) (*session, error) {
	c := &session{system: s, given: linalg.Structure{W: clonePattern(s.W), A: clonePattern(s.A)}}
	var err error
	if c.factorizer, err = b.Analyze(context.Background(), c.given, threads); err != nil {
		return nil, fmt.Errorf("in Analyze: %w", err)
	}
	return c, nil
}

// prepare returns a session in which s, which is regular, has been factored.
func prepare(b linalg.Backend, s *system, threads int) (*session, error) {
	c, err := analyze(b, s, threads)
	if err != nil {
		return nil, err
	}
	return c, c.factorRight()
}

// factor hands over the system's values, in the same slices each time as a solver does.
func (c *session) factor() (linalg.Inertia, error) {
	c.matrix.W = append(c.matrix.W[:0], c.values.W...)
	c.matrix.A = append(c.matrix.A[:0], c.values.A...)
	c.matrix.Shift, c.matrix.DualShift = c.values.Shift, c.values.DualShift
	inertia, err := c.factorizer.Factor(context.Background(), c.matrix)
	if err != nil {
		return inertia, fmt.Errorf("in Factor: %w", err)
	}
	return inertia, c.checkInputs()
}

func (c *session) factorRight() error {
	inertia, err := c.factor()
	if n, m := c.Size(); err == nil && !inertia.Right(n, m) {
		return fmt.Errorf("the inertia is %+v, want %d positive and %d negative", inertia, n, m)
	}
	return err
}

func (c *session) factorCurved() error {
	inertia, err := c.factor()
	if _, m := c.Size(); err == nil && (inertia.Negative <= m || inertia.Zero > 0) {
		return fmt.Errorf("the inertia is %+v, want over %d negative and no zero", inertia, m)
	}
	return err
}

func (c *session) solve(rhs []float64) ([]float64, error) {
	x, given := slices.Repeat([]float64{math.NaN()}, len(rhs)), slices.Clone(rhs)
	if err := c.factorizer.Solve(context.Background(), x, given); err != nil {
		return nil, fmt.Errorf("in Solve: %w", err)
	}
	if !slices.Equal(given, rhs) {
		return nil, errors.New("the backend changed the right-hand side")
	}
	return x, c.checkInputs()
}

// solveKnown solves for two right-hand sides whose solutions are known, and for zero.
func (c *session) solveKnown() error {
	for _, want := range [][]float64{c.solution(0), c.solution(1), make([]float64, c.W.Rows+c.A.Rows)} {
		got, err := c.solve(c.times(want))
		if err != nil {
			return err
		}
		for i := range want {
			if !(math.Abs(got[i]-want[i]) <= accuracy*c.unit(i)) {
				return fmt.Errorf("entry %d of the solution is %.10g, want %.10g", i, got[i], want[i])
			}
		}
	}
	return nil
}

func (c *session) checkInputs() error {
	if !samePattern(c.given.W, c.W) || !samePattern(c.given.A, c.A) {
		return errors.New("the backend changed the structure")
	}
	if !slices.Equal(c.matrix.W, c.values.W) || !slices.Equal(c.matrix.A, c.values.A) {
		return errors.New("the backend changed the matrix")
	}
	return nil
}

func clonePattern(p linalg.Pattern) linalg.Pattern {
	p.Row, p.Col = slices.Clone(p.Row), slices.Clone(p.Col)
	return p
}

func samePattern(p, q linalg.Pattern) bool {
	return slices.Equal(p.Row, q.Row) && slices.Equal(p.Col, q.Col)
}
