package nlp

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp/internal/difference"
)

// hessianCheck audits Hessians against differences of the given first
// derivatives. It weights one function at a time, so that a mismatch names its
// function and shows plain second derivatives.
type hessianCheck struct {
	*derivativeCheck
	second  HessianEvaluator
	pattern linalg.Pattern // both triangles: the lower one, then its mirror image
	mirrors []int          // the entries that have a mirror image
	sigma   float64
	y, jac  []float64
}

func newHessianCheck(c *derivativeCheck, second HessianEvaluator) *hessianCheck {
	n, m := c.d.Size()
	lower := c.d.Hessian
	h := &hessianCheck{
		derivativeCheck: c, second: second,
		pattern: linalg.Pattern{Rows: n, Cols: n, Row: slices.Clone(lower.Row), Col: slices.Clone(lower.Col)},
		y:       make([]float64, m), jac: make([]float64, c.d.Jacobian.Len()),
	}
	for k, i := range lower.Row {
		if j := lower.Col[k]; i != j {
			h.pattern.Append(int(j), int(i))
			h.mirrors = append(h.mirrors, k)
		}
	}
	return h
}

func (h *hessianCheck) run(ctx context.Context) error {
	h.sigma = 1
	if err := h.checkFunction(ctx, -1); err != nil {
		return err
	}
	h.sigma = 0
	return h.checkRows(ctx, 0, len(h.y), len(h.y) > fewRows)
}

// fewRows is the most rows that are checked one by one from the outset.
const fewRows = 30

// checkRows checks the rows in [from, to). With screen set, it first checks a
// weighted sum of them, and stops there if that is right.
func (h *hessianCheck) checkRows(ctx context.Context, from, to int, screen bool) error {
	if from == to || h.report.Truncated {
		return nil
	}
	clear(h.y)
	if to-from == 1 {
		h.y[from] = 1
		return h.checkFunction(ctx, from)
	}
	if screen {
		for i := from; i < to; i++ {
			h.y[i] = difference.Weight(i)
		}
		right := true
		if err := h.audit(ctx, func([]difference.Fault) bool { right = false; return false }); err != nil || right {
			return err
		}
	}
	middle := (from + to) / 2
	if err := h.checkRows(ctx, from, middle, screen); err != nil {
		return err
	}
	return h.checkRows(ctx, middle, to, screen)
}

// checkFunction records the mismatches of the one function that has a weight.
func (h *hessianCheck) checkFunction(ctx context.Context, row int) error {
	if h.report.Truncated {
		return nil
	}
	seen := map[[2]int]bool{} // a fault off the diagonal shows in two columns
	return h.audit(ctx, func(faults []difference.Fault) bool {
		for _, fault := range faults {
			if at := [2]int{max(fault.Row, fault.Col), min(fault.Row, fault.Col)}; !seen[at] {
				seen[at] = true
				h.record(fault, row, at[0], at[1])
			}
		}
		return h.countFaultyColumn()
	})
}

// audit checks the Hessian at the current weights.
func (h *hessianCheck) audit(ctx context.Context, report func([]difference.Fault) bool) error {
	values := make([]float64, h.d.Hessian.Len(), h.pattern.Len())
	if err := h.second.Hessian(values, h.report.X, h.sigma, h.y); err != nil {
		return err
	}
	for _, k := range h.mirrors {
		values = append(values, values[k])
	}
	claim := h.claim(ctx, h.lagrangianGradient, h.pattern, values)
	claim.Noise = max(claim.Noise, h.d.DerivativeError)
	return difference.Audit(claim, report)
}

// lagrangianGradient is the function whose Jacobian is the Hessian. Differences
// of a wrong first derivative prove nothing, so it leaves those undefined.
func (h *hessianCheck) lagrangianGradient(dst, x []float64) error {
	err := h.second.Derivatives(dst, h.jac, x)
	floats.Scale(h.sigma, dst)
	h.d.Jacobian.AddMulTrans(dst, h.jac, h.y)
	for j, wrong := range h.wrong {
		if wrong {
			dst[j] = math.NaN()
		}
	}
	return undefinedAsNaN(dst, err)
}
