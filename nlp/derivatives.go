package nlp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp/internal/difference"
)

// CheckDerivatives compares p's gradient, Jacobian and Hessian at x with finite
// differences, and reports the entries that are wrong or missing from a pattern.
// A nil x is a point near the start, off its round numbers, which hide mistakes.
//
// An entry is reported if it is off by more than 1 part in 100,000, and steps of
// several lengths agree that it is. So bad scaling raises no false alarm, but an
// error smaller than the function's rounding goes unseen. The functions are
// evaluated inside the bounds only, so fixed variables are not checked. The
// number of evaluations grows with that of mistakes, not with a large problem's
// size.
func CheckDerivatives(ctx context.Context, p Problem, x []float64) (DerivativeReport, error) {
	c, err := newDerivativeCheck(p, new(meter))
	if err != nil {
		return DerivativeReport{}, err
	}
	if err := c.moveTo(x); err != nil {
		return DerivativeReport{}, err
	}
	if err := c.checkFirst(ctx); err != nil {
		return c.report, err
	}
	if second, ok := c.evaluator.(HessianEvaluator); ok {
		c.report.Hessian = true
		err = newHessianCheck(c, second).run(ctx)
	}
	return c.report, err
}

// mostFaultyColumns bounds the work on a large problem that is wrong throughout.
const mostFaultyColumns = 200

type derivativeCheck struct {
	d         Description
	evaluator Evaluator
	report    DerivativeReport
	faulty    int    // columns with a mismatch so far
	wrong     []bool // the variables with a wrong first derivative

	mostFaulty int
	noise      float64
	atOnce     bool // as in [difference.Claim]
}

func newDerivativeCheck(p Problem, calls *meter) (*derivativeCheck, error) {
	if p == nil {
		return nil, errors.New("the problem is nil")
	}
	d, err := p.Describe()
	if err != nil {
		return nil, err
	}
	if err := d.Check(); err != nil {
		return nil, err
	}
	c := &derivativeCheck{d: d, wrong: make([]bool, len(d.Start)), mostFaulty: mostFaultyColumns, noise: difference.Epsilon}
	if f, plain := p.(*Funcs); plain { // NewEvaluator would stop at the first missing entry.
		c.noise = f.noise()
		c.evaluator, err = f.uncheckedEvaluator(calls, 1)
	} else {
		c.evaluator, err = p.NewEvaluator(1)
	}
	return c, err
}

// moveTo settles on the point of the check: x, or the first of ever smaller
// moves from the start at which the functions are defined.
func (c *derivativeCheck) moveTo(x []float64) error {
	if x != nil {
		return c.tryPoint(slices.Clone(x))
	}
	var err error
	for _, distance := range [...]float64{1e-1, 1e-3, -1e-3, 0} {
		if err = c.tryPoint(c.nearStart(distance)); !errors.Is(err, ErrUndefined) {
			break
		}
	}
	return err
}

// nearStart moves each variable towards its farther bound, by up to distance
// times its own size, or away if distance is negative.
func (c *derivativeCheck) nearStart(distance float64) []float64 {
	x := make([]float64, len(c.d.Start))
	for j, start := range c.d.Start {
		lower, upper := c.d.Lower[j], c.d.Upper[j]
		start = min(max(start, lower), upper)
		size := math.Abs(start)
		if size == 0 {
			size = 1
		}
		move := distance * difference.Weight(j) * min(size, upper-lower)
		if upper-start < start-lower {
			move = -move
		}
		x[j] = min(max(start+move, lower), upper)
	}
	return x
}

func (c *derivativeCheck) tryPoint(x []float64) error {
	n, m := c.d.Size()
	if len(x) != n {
		return fmt.Errorf("the point has %d values, but the problem has %d variables", len(x), n)
	}
	for j, v := range x {
		if !finite(v) || v < c.d.Lower[j] || v > c.d.Upper[j] {
			return fmt.Errorf("variable %s: %v is outside its bounds [%v, %v]", c.d.VariableName(j), v, c.d.Lower[j], c.d.Upper[j])
		}
	}
	rows := make([]float64, m)
	f, err := c.evaluator.Values(rows, x)
	if err != nil {
		return err
	}
	if !finite(f) {
		return fmt.Errorf("the objective is %v: %w", f, ErrUndefined)
	}
	if i := slices.IndexFunc(rows, func(v float64) bool { return !finite(v) }); i >= 0 {
		return fmt.Errorf("row %s is %v: %w", c.d.RowName(i), rows[i], ErrUndefined)
	}
	c.report.X = x
	return nil
}

// checkFirst audits the Jacobian with the gradient as one more row.
func (c *derivativeCheck) checkFirst(ctx context.Context) error {
	n, m := c.d.Size()
	pattern := linalg.Pattern{Rows: m + 1, Cols: n, Row: slices.Clone(c.d.Jacobian.Row), Col: slices.Clone(c.d.Jacobian.Col)}
	for j := range n {
		pattern.Append(m, j)
	}
	values, split := make([]float64, pattern.Len()), c.d.Jacobian.Len()
	if err := c.evaluator.Derivatives(values[split:], values[:split], c.report.X); err != nil {
		return err
	}
	claim := c.claim(ctx, stackedValues(c.evaluator.Values, m), pattern, values)
	claim.Slack = c.d.DerivativeError
	return difference.Audit(claim, func(faults []difference.Fault) bool {
		for _, fault := range faults {
			row := fault.Row
			if row == m {
				row = -1
			}
			c.wrong[fault.Col] = true
			c.record(fault, row, fault.Col)
		}
		return c.countFaultyColumn()
	})
}

func (c *derivativeCheck) claim(ctx context.Context, f difference.Func, p linalg.Pattern, values []float64) difference.Claim {
	return difference.Claim{
		F: func(dst, x []float64) error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return f(dst, x)
		},
		X: c.report.X, Box: difference.Box{Lower: c.d.Lower, Upper: c.d.Upper},
		Pattern: p, Values: values, Noise: c.noise, AtOnce: c.atOnce,
	}
}

func (c *derivativeCheck) record(fault difference.Fault, row int, variables ...int) {
	c.report.Mismatches = append(c.report.Mismatches, Mismatch{
		Row: row, Variables: variables, Name: c.d.derivativeName(row, variables),
		Given: fault.Given, Estimate: fault.Estimate, Missing: !fault.Listed,
	})
}

// countFaultyColumn reports whether the check should go on.
func (c *derivativeCheck) countFaultyColumn() bool {
	c.faulty++
	c.report.Truncated = c.faulty > c.mostFaulty
	return !c.report.Truncated
}
