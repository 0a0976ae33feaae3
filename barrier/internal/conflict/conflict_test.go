package conflict_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// signs returns "+", "-" or "0" for each value.
func signs(values []float64) (text string) {
	for _, v := range values {
		switch {
		case v > 0:
			text += "+"
		case v < 0:
			text += "-"
		default:
			text += "0"
		}
	}
	return text
}

// imbalance returns the largest entry of J'y - zL + zU.
func imbalance(t *testing.T, p nlp.Problem, r *nlp.Result) float64 {
	t.Helper()
	d, err := p.Describe()
	require.NoError(t, err)
	e, err := p.NewEvaluator(1)
	require.NoError(t, err)
	sum, jac := make([]float64, len(r.X)), make([]float64, d.Jacobian.Len())
	require.NoError(t, e.Derivatives(sum, jac, r.X))
	for j := range sum {
		sum[j] = r.ZUpper[j] - r.ZLower[j]
	}
	d.Jacobian.AddMulTrans(sum, jac, r.Y)
	return linalg.MaxNorm(sum)
}

func TestTheMultipliersOfAnInfeasibleProblemShowItsConflict(t *testing.T) {
	for name, c := range map[string]struct {
		build              func(m *model.Model, x, y, z model.Expr)
		rows, lower, upper string
	}{
		"a row outside a bound": {func(m *model.Model, x, _, _ model.Expr) {
			m.SetBounds(x, 0, 1)
			m.AtLeast("far", x, 2)
		}, "-0", "000", "+00"},
		"a disc and a line in other units": {func(m *model.Model, x, y, _ model.Expr) {
			m.AtMost("disc", model.SumSquares(x, y), 1)
			m.AtLeast("line", x.Add(y).Scale(1000), 3000)
		}, "+-0", "000", "000"},
		"a product beyond the bounds": {func(m *model.Model, x, y, _ model.Expr) {
			m.SetBounds(x, 0, 1)
			m.SetBounds(y, 0, 1)
			m.Equal("product", x.Mul(y), 2)
		}, "-0", "000", "++0"},
		"an exponential under a bound": {func(m *model.Model, x, y, _ model.Expr) {
			m.SetBounds(x, 1, math.Inf(1))
			m.SetBounds(y, 1, 1)
			m.Equal("sum", model.Exp(x).Add(y), 2)
		}, "+0", "++0", "000"},
		"a bound that is written as a row": {func(m *model.Model, x, y, _ model.Expr) {
			m.AtMost("disc", model.SumSquares(x, y), 1)
			m.AtLeast("far", x.Scale(0.1), 0.2)
		}, "+-0", "000", "000"},
		"an objective that a row defines": {func(m *model.Model, x, y, _ model.Expr) {
			cost := m.Var("cost")
			m.Minimize(cost)
			m.Equal("cost", cost.Sub(model.Exp(y)), 0)
			m.AtMost("disc", model.SumSquares(x, y), 1)
			m.AtLeast("line", x.Add(y), 3)
		}, "0+-0", "0000", "0000"},
		"a row of fixed variables": {func(m *model.Model, x, _, _ model.Expr) {
			m.SetBounds(x, 2, 2)
			m.AtMost("square", x.Square(), 1)
		}, "+0", "+00", "000"},
	} {
		for _, without := range []barrier.Safeguards{0, barrier.Presolve} {
			for _, maximize := range []bool{false, true} {
				m := model.New()
				x, y, z := m.Var("x", model.Start(0.5)), m.Var("y", model.Start(0.2)), m.Var("z", model.Bounds(-5, 5))
				if m.Minimize(model.Sum(x, y, z)); maximize {
					m.Maximize(model.Sum(x, y, z))
				}
				c.build(m, x, y, z)
				m.Equal("bystander", model.Exp(z).Add(z).Sub(x), 1)
				r, err := barrier.Solve(t.Context(), m, &barrier.Settings{Without: without})
				require.NoError(t, err)
				require.Equal(t, nlp.Infeasible, r.Status, "%s: %s", name, r.Message)
				assert.Equal(t, []string{c.rows, c.lower, c.upper}, []string{signs(r.Y), signs(r.ZLower), signs(r.ZUpper)}, "%s without %v: %v", name, without, r.Point)
				assert.InDelta(t, 1, linalg.MaxNorm(r.Y), 1e-12, name)
				assert.Less(t, imbalance(t, m, r), 1e-4, name)
			}
		}
	}
}
