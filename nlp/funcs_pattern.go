package nlp

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// checkPattern looks for a variable that a row depends on although
// JacobianPattern does not say so, and for values that are out of step with it.
// Such a slip would otherwise end in a wrong point that passes for optimal. A
// right pattern costs a few dozen evaluations at most, whatever its size.
func (p *Funcs) checkPattern(calls *meter) error {
	if isZero(p.JacobianPattern) || len(p.Rows) == 0 || p.Jacobian != nil {
		return nil // a dense Jacobian shows its stray entries by itself
	}
	c, err := newDerivativeCheck(p.rowsAlone(), calls)
	if err != nil {
		return err
	}
	// A missing entry can spoil the estimates of a few listed ones before it.
	c.mostFaulty, c.atOnce = 8, true
	// Functions that fail here are left for the solve to report.
	if c.moveTo(nil) == nil {
		_ = c.checkFirst(context.Background())
	}
	for _, m := range c.report.Mismatches {
		if m.Missing {
			return c.d.strayEntry(m.Row, m.Variables[0])
		}
	}
	if k := slices.IndexFunc(c.report.Mismatches, farOff); k >= 0 && p.SparseJacobian != nil {
		return fmt.Errorf("SparseJacobian must set each entry of JacobianPattern, in its order: %v", c.report.Mismatches[k])
	}
	return nil
}

// farOff tells another entry's value, or none, from a rough derivative.
func farOff(m Mismatch) bool {
	return 2*math.Abs(m.Given-m.Estimate) > max(math.Abs(m.Given), math.Abs(m.Estimate))
}

// rowsAlone returns p with an objective of 0, whose differences cost nothing.
func (p *Funcs) rowsAlone() *Funcs {
	q := *p
	q.Objective, q.Gradient, q.Hessian, q.SparseHessian = nil, nil, nil, nil
	if p.Values != nil {
		q.Gradient = func(_, _ []float64) {}
		q.Values = func(c, x []float64) (float64, error) {
			_, err := p.Values(c, x)
			return 0, err
		}
	}
	return &q
}

func (d Description) strayEntry(i, j int) error {
	return fmt.Errorf("row %s has a derivative by %s, but JacobianPattern has no entry (%d, %d)", d.RowName(i), d.VariableName(j), i, j)
}
