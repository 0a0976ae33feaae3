package nlp

import (
	"errors"
	"fmt"
	"math"

	"github.com/interior/interior/linalg"
)

// Check reports the first mistake in d, naming the variable, row or entry. The
// zero [linalg.Pattern] passes as a matrix of any size with no entries. Check
// allocates nothing when all is well.
func (d Description) Check() error {
	if err := d.checkLengths(); err != nil {
		return err
	}
	for j, start := range d.Start {
		if !satisfiable(d.Lower[j], d.Upper[j]) {
			return fmt.Errorf("variable %s: %w", d.VariableName(j), boundsError(d.Lower[j], d.Upper[j]))
		}
		if !finite(start) {
			return fmt.Errorf("variable %s: the start is %v; it must be finite", d.VariableName(j), start)
		}
	}
	for i, lower := range d.RowLower {
		if !satisfiable(lower, d.RowUpper[i]) {
			return fmt.Errorf("row %s: %w", d.RowName(i), boundsError(lower, d.RowUpper[i]))
		}
	}
	if !(0 <= d.DerivativeError && d.DerivativeError < 1) {
		return fmt.Errorf("DerivativeError is %v; it must be at least 0 and below 1", d.DerivativeError)
	}
	if err := d.checkJacobian(); err != nil {
		return fmt.Errorf("the Jacobian's pattern: %w", err)
	}
	if err := d.checkHessian(); err != nil {
		return fmt.Errorf("the Hessian's pattern: %w", err)
	}
	return nil
}

func (d Description) checkLengths() error {
	n, m := d.Size()
	switch {
	case len(d.Lower) != n:
		return fmt.Errorf("len(Lower) is %d, but len(Start) is %d", len(d.Lower), n)
	case len(d.Upper) != n:
		return fmt.Errorf("len(Upper) is %d, but len(Start) is %d", len(d.Upper), n)
	case len(d.RowUpper) != m:
		return fmt.Errorf("len(RowUpper) is %d, but len(RowLower) is %d", len(d.RowUpper), m)
	}
	return nil
}

func (d Description) checkJacobian() error {
	n, m := d.Size()
	if err := checkShape(d.Jacobian, m, n); err != nil {
		return err
	}
	return d.Jacobian.Check()
}

func (d Description) checkHessian() error {
	n, _ := d.Size()
	p := d.Hessian
	if err := checkShape(p, n, n); err != nil {
		return err
	}
	if err := p.Check(); err != nil {
		return err
	}
	for k, i := range p.Row {
		if j := p.Col[k]; j > i {
			return fmt.Errorf("entry %d at (%d, %d), for %s and %s, is above the diagonal; give the lower triangle only",
				k, i, j, d.VariableName(int(i)), d.VariableName(int(j)))
		}
	}
	return nil
}

func checkShape(p linalg.Pattern, rows, cols int) error {
	switch {
	case p.Rows == rows && p.Cols == cols, isZero(p):
		return nil
	case p.Rows == cols && p.Cols == rows:
		return fmt.Errorf("it is %d by %d, not %d by %d; are rows and columns swapped?", p.Rows, p.Cols, rows, cols)
	}
	return fmt.Errorf("it is %d by %d, not %d by %d", p.Rows, p.Cols, rows, cols)
}

func isZero(p linalg.Pattern) bool {
	return p.Rows == 0 && p.Cols == 0 && len(p.Row) == 0 && len(p.Col) == 0
}

// satisfiable reports whether some finite number lies between the bounds.
func satisfiable(lower, upper float64) bool {
	return lower <= upper && lower <= math.MaxFloat64 && upper >= -math.MaxFloat64
}

// boundsError says why bounds are not satisfiable.
func boundsError(lower, upper float64) error {
	switch {
	case math.IsNaN(lower):
		return errors.New("the lower bound is NaN; use -Inf for none")
	case math.IsNaN(upper):
		return errors.New("the upper bound is NaN; use +Inf for none")
	case math.IsInf(lower, 1):
		return errors.New("the lower bound is +Inf; use -Inf for none")
	case math.IsInf(upper, -1):
		return errors.New("the upper bound is -Inf; use +Inf for none")
	}
	return fmt.Errorf("the lower bound %v is above the upper bound %v", lower, upper)
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
