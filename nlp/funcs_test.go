package nlp_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// threeVariables is min x0^2 x1 + exp(x2) with the rows x0 x1 and sin(x2), by
// values alone.
func threeVariables() *nlp.Funcs {
	return &nlp.Funcs{
		Start:         []float64{2, 3, 0},
		VariableNames: []string{"a", "b", "c"},
		Objective:     func(x []float64) float64 { return x[0]*x[0]*x[1] + math.Exp(x[2]) },
		Rows: []nlp.Row{
			nlp.AtLeast("product", func(x []float64) float64 { return x[0] * x[1] }, 1),
			nlp.AtMost("sine", func(x []float64) float64 { return math.Sin(x[2]) }, 0.5),
		},
	}
}

func threeGradient(g, x []float64) { g[0], g[1], g[2] = 2*x[0]*x[1], x[0]*x[0], math.Exp(x[2]) }

func threeJacobian(jac *mat.Dense, x []float64) {
	jac.SetRow(0, []float64{x[1], x[0], 0})
	jac.Set(1, 2, math.Cos(x[2]))
}

func threeHessian(h *mat.SymDense, x []float64, sigma float64, y []float64) {
	h.SetSym(0, 0, sigma*2*x[1])
	h.SetSym(1, 0, sigma*2*x[0]+y[0])
	h.SetSym(2, 2, sigma*math.Exp(x[2])-y[1]*math.Sin(x[2]))
}

func pattern(rows, cols int, positions ...int) linalg.Pattern {
	p := linalg.Pattern{Rows: rows, Cols: cols}
	for k := 0; k < len(positions); k += 2 {
		p.Append(positions[k], positions[k+1])
	}
	return p
}

// throughValues moves p's functions into Values, which first asks fail.
func throughValues(p *nlp.Funcs, fail func(x []float64) error) {
	plain := threeVariables()
	p.Objective, p.Rows[0].Func, p.Rows[1].Func = nil, nil, nil
	p.Values = func(c, x []float64) (float64, error) {
		c[0], c[1] = plain.Rows[0].Func(x), plain.Rows[1].Func(x)
		return plain.Objective(x), fail(x)
	}
}

func spread(p linalg.Pattern, values []float64) []float64 {
	whole := make([]float64, p.Rows*p.Cols)
	for k, v := range values {
		whole[int(p.Row[k])*p.Cols+int(p.Col[k])] += v
	}
	return whole
}

func derivativesAtStart(t *testing.T, p *nlp.Funcs) (d nlp.Description, g, jac []float64, err error) {
	t.Helper()
	d, err = p.Describe()
	require.NoError(t, err)
	e, err := p.NewEvaluator(1)
	require.NoError(t, err)
	g, jac = make([]float64, len(p.Start)), make([]float64, d.Jacobian.Len())
	for range 2 { // the second call finds the workspace used
		err = e.Derivatives(g, jac, p.Start)
	}
	return d, g, jac, err
}

func TestEveryMixOfGivenAndMissingDerivativesAgrees(t *testing.T) {
	sparse := pattern(2, 3, 1, 2, 0, 0, 0, 1, 0, 0) // out of order, with a repeat
	productGradient := func(g, x []float64) { g[0], g[1] = x[1], x[0] }
	for name, c := range map[string]struct {
		give  func(*nlp.Funcs)
		exact bool
	}{
		"nothing":          {give: func(*nlp.Funcs) {}},
		"gradient":         {give: func(p *nlp.Funcs) { p.Gradient = threeGradient }},
		"Jacobian":         {give: func(p *nlp.Funcs) { p.Jacobian = threeJacobian }},
		"pattern":          {give: func(p *nlp.Funcs) { p.JacobianPattern = sparse }},
		"one row's":        {give: func(p *nlp.Funcs) { p.Rows[0].Gradient, p.JacobianPattern = productGradient, sparse }},
		"values and error": {give: func(p *nlp.Funcs) { throughValues(p, func([]float64) error { return nil }) }},
		"dense":            {exact: true, give: func(p *nlp.Funcs) { p.Gradient, p.Jacobian = threeGradient, threeJacobian }},
		"dense in a pattern": {exact: true, give: func(p *nlp.Funcs) {
			p.Gradient, p.Jacobian, p.JacobianPattern = threeGradient, threeJacobian, sparse
		}},
		"sparse": {exact: true, give: func(p *nlp.Funcs) {
			p.Gradient, p.JacobianPattern = threeGradient, sparse
			p.SparseJacobian = func(jac, x []float64) { jac[0], jac[1], jac[2] = math.Cos(x[2]), x[1], x[0] }
		}},
	} {
		p := threeVariables()
		c.give(p)
		d, g, jac, err := derivativesAtStart(t, p)
		require.NoError(t, err, name)
		assert.Equal(t, c.exact, d.DerivativeError == 0, name)
		assert.InDeltaSlice(t, []float64{12, 4, 1}, g, 12*d.DerivativeError, name)
		assert.InDeltaSlice(t, []float64{3, 2, 0, 0, 0, 1}, spread(d.Jacobian, jac), 3*d.DerivativeError, name)
	}
}

func TestOnlyAGivenHessianMakesAHessianEvaluator(t *testing.T) {
	p := threeVariables()
	e, err := p.NewEvaluator(1)
	require.NoError(t, err)
	assert.NotImplements(t, (*nlp.HessianEvaluator)(nil), e)

	p.Hessian = threeHessian
	for _, p.HessianPattern = range []linalg.Pattern{{}, pattern(3, 3, 2, 2, 1, 0, 0, 0)} {
		d, err := p.Describe()
		require.NoError(t, err)
		e, err = p.NewEvaluator(1)
		require.NoError(t, err)
		h := make([]float64, d.Hessian.Len())
		require.NoError(t, e.(nlp.HessianEvaluator).Hessian(h, p.Start, 2, []float64{5, 7}))
		assert.Equal(t, []float64{12, 0, 0, 13, 0, 0, 0, 0, 2}, spread(d.Hessian, h))
	}
}

func TestADenseEntryOutsideItsPatternIsAnError(t *testing.T) {
	p := threeVariables()
	p.Jacobian, p.JacobianPattern = threeJacobian, pattern(2, 3, 0, 0, 1, 2)
	p.Hessian, p.HessianPattern = threeHessian, pattern(3, 3, 0, 0, 2, 2)
	e, err := p.NewEvaluator(1)
	require.NoError(t, err)
	require.EqualError(t, e.Derivatives(make([]float64, 3), make([]float64, 2), p.Start),
		"row product has a derivative by b, but JacobianPattern has no entry (0, 1)")
	require.EqualError(t, e.(nlp.HessianEvaluator).Hessian(make([]float64, 2), p.Start, 1, []float64{1, 1}),
		"there is a second derivative by b and a, but HessianPattern has no entry (1, 0)")
}

// chain has the rows x[i] x[i+1] and the objective sum of x[i]^2, with exact
// sparse derivatives. It counts its evaluations.
func chain(n int, calls *int) *nlp.Funcs {
	p := &nlp.Funcs{
		Start: make([]float64, n), Rows: make([]nlp.Row, n-1),
		JacobianPattern: pattern(n-1, n), HessianPattern: pattern(n, n, n-1, n-1),
	}
	for i := range n - 1 {
		p.Start[i] = 1 + float64(i%7)
		p.JacobianPattern.Append(i, i)
		p.JacobianPattern.Append(i, i+1)
		p.HessianPattern.Append(i, i)
		p.HessianPattern.Append(i+1, i)
	}
	p.Values = func(c, x []float64) (f float64, _ error) {
		*calls++
		for i := range c {
			c[i], f = x[i]*x[i+1], f+x[i]*x[i]
		}
		return f + x[n-1]*x[n-1], nil
	}
	p.Gradient = func(g, x []float64) {
		for j := range g {
			g[j] = 2 * x[j]
		}
	}
	p.SparseJacobian = func(jac, x []float64) {
		*calls++
		for i := range n - 1 {
			jac[2*i], jac[2*i+1] = x[i+1], x[i]
		}
	}
	p.SparseHessian = func(h, _ []float64, sigma float64, y []float64) {
		h[0] = 2 * sigma
		for i := range y {
			h[1+2*i], h[2+2*i] = 2*sigma, y[i]
		}
	}
	return p
}

func TestAPatternLetsDifferencesMoveManyVariablesAtOnce(t *testing.T) {
	var calls int
	p := chain(5000, &calls)
	_, _, want, err := derivativesAtStart(t, p)
	require.NoError(t, err)

	p.SparseJacobian = nil
	e, err := p.NewEvaluator(1)
	require.NoError(t, err)
	got := make([]float64, len(want))
	calls = 0
	require.NoError(t, e.Derivatives(make([]float64, 5000), got, p.Start))
	assert.InDeltaSlice(t, want, got, 1e-9)
	assert.Equal(t, 1+2*2, calls, "the center, and two points for each of two groups")
}

func TestDifferencesAvoidUndefinedPointsAndStopAtOtherErrors(t *testing.T) {
	failure := errors.New("the simulator crashed")
	for answer, want := range map[error]error{fmt.Errorf("too hot: %w", nlp.ErrUndefined): nil, failure: failure} {
		p := threeVariables()
		throughValues(p, func(x []float64) error {
			if x[0] > 2 {
				return answer
			}
			return nil
		})
		_, g, _, err := derivativesAtStart(t, p)
		require.Equal(t, want, err)
		if want == nil {
			assert.InDeltaSlice(t, []float64{12, 4, 1}, g, 1e-8)
		}
	}
}

func TestStatedNoiseKeepsDifferencesUseful(t *testing.T) {
	p := &nlp.Funcs{Start: []float64{1}, Noise: 1e-7, Objective: func(x []float64) float64 {
		return float64(float32(math.Exp(x[0])))
	}}
	d, g, _, err := derivativesAtStart(t, p)
	require.NoError(t, err)
	assert.InEpsilon(t, math.E, g[0], d.DerivativeError)
	assert.Less(t, d.DerivativeError, 1e-3)
}

func TestFuncsNamesEachMistake(t *testing.T) {
	sparseJacobian := func(_, _ []float64) {}
	sparseHessian := func(_, _ []float64, _ float64, _ []float64) {}
	values := func(_, _ []float64) (float64, error) { return 0, nil }
	for want, spoil := range map[string]func(*nlp.Funcs){
		"Start is empty":                        func(p *nlp.Funcs) { p.Start = nil },
		"len(Lower) is 1, but len(Start) is 3":  func(p *nlp.Funcs) { p.Lower = []float64{0} },
		"len(VariableNames) is 1":               func(p *nlp.Funcs) { p.VariableNames = []string{"a"} },
		"variable b: the start is NaN":          func(p *nlp.Funcs) { p.Start[1] = math.NaN() },
		"row sine: it has no Func":              func(p *nlp.Funcs) { p.Rows[1].Func = nil },
		"give Values or Objective":              func(p *nlp.Funcs) { p.Values = values },
		"row product: give its Func or":         func(p *nlp.Funcs) { p.Values, p.Objective = values, nil },
		"row sine: give its Gradient or":        func(p *nlp.Funcs) { p.Rows[1].Gradient, p.Jacobian = threeGradient, threeJacobian },
		"a Gradient but no Objective":           func(p *nlp.Funcs) { p.Gradient, p.Objective = threeGradient, nil },
		"give Jacobian or SparseJacobian":       func(p *nlp.Funcs) { p.Jacobian, p.SparseJacobian = threeJacobian, sparseJacobian },
		"give Hessian or SparseHessian":         func(p *nlp.Funcs) { p.Hessian, p.SparseHessian = threeHessian, sparseHessian },
		"SparseJacobian but no JacobianPattern": func(p *nlp.Funcs) { p.SparseJacobian = sparseJacobian },
		"SparseHessian but no HessianPattern":   func(p *nlp.Funcs) { p.SparseHessian = sparseHessian },
		"Noise is -1":                           func(p *nlp.Funcs) { p.Noise = -1 },
		"are rows and columns swapped":          func(p *nlp.Funcs) { p.JacobianPattern = pattern(3, 2, 2, 1) },
		"for a and b, is above the diagonal":    func(p *nlp.Funcs) { p.HessianPattern = pattern(3, 3, 0, 1) },
		"dense 9000 by 9000 Jacobian is too":    func(p *nlp.Funcs) { *p = nlp.Funcs{Start: make([]float64, 9000), Rows: make([]nlp.Row, 9000)} },
		"dense 9000 by 9000 Hessian is too":     func(p *nlp.Funcs) { *p = nlp.Funcs{Start: make([]float64, 9000), Hessian: threeHessian} },
	} {
		p := threeVariables()
		spoil(p)
		_, err := p.Describe()
		require.ErrorContains(t, err, want)
		_, err = p.NewEvaluator(1)
		require.ErrorContains(t, err, want)
	}
}

func TestAnEntryMissingFromTheJacobiansPatternIsNamedAtLittleCost(t *testing.T) {
	for _, n := range []int{20, 5000} {
		var calls int
		p := chain(n, &calls)
		p.Gradient, p.SparseJacobian = nil, nil
		_, err := p.NewEvaluator(1)
		require.NoError(t, err)
		assert.Less(t, calls, 40)

		p.JacobianPattern.Col[2*17+1] = 17
		_, err = p.NewEvaluator(1)
		require.EqualError(t, err, "row c[17] has a derivative by x[18], but JacobianPattern has no entry (17, 18)")
	}

	p := threeVariables()
	p.JacobianPattern = pattern(2, 3, 0, 0, 1, 2)
	p.SparseJacobian = func(jac, x []float64) { jac[0], jac[1] = x[1], math.Cos(x[2]) }
	_, err := p.NewEvaluator(1)
	require.EqualError(t, err, "row product has a derivative by b, but JacobianPattern has no entry (0, 1)")
}

func TestSparseValuesOutOfStepWithTheirPatternAreNamed(t *testing.T) {
	p := threeVariables()
	p.JacobianPattern = pattern(2, 3, 0, 0, 0, 1, 1, 2)
	p.SparseJacobian = func(jac, x []float64) { jac[0], jac[1] = x[1], x[0] }
	_, err := p.NewEvaluator(1)
	require.ErrorContains(t, err, "in its order: d sine / d c is given as 0")

	p.SparseJacobian = func(jac, x []float64) { jac[0], jac[1], jac[2] = x[1], x[0], 0.9 }
	_, err = p.NewEvaluator(1)
	require.NoError(t, err, "a rough derivative is the user's choice")
}

func TestAFunctionThatChangesItsArgumentIsCaught(t *testing.T) {
	const want = "a function changed b in its argument, and must work on a copy"
	p := threeVariables()
	p.Objective = func(x []float64) float64 { x[1] *= 2; return x[1] }
	p.Gradient = func(_, x []float64) { x[1] = 0 }
	e, err := p.NewEvaluator(1)
	require.NoError(t, err)
	x := []float64{2, 3, 0}
	_, err = e.Values(make([]float64, 2), x)
	require.EqualError(t, err, want)
	require.EqualError(t, e.Derivatives(make([]float64, 3), make([]float64, 6), x), want)
	assert.Equal(t, []float64{2, 3, 0}, x)
}

func TestANilProblemIsAnError(t *testing.T) {
	for _, p := range []nlp.Problem{nil, (*nlp.Funcs)(nil)} {
		_, err := nlp.CheckDerivatives(t.Context(), p, nil)
		require.EqualError(t, err, "the problem is nil")
	}
}

func TestValuesCanCutAGradientShortWithTheContextsError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	p := &nlp.Funcs{Start: make([]float64, 100), Values: func(_, x []float64) (float64, error) {
		if calls++; calls == 10 {
			cancel()
		}
		return math.Cos(x[0] - 1), ctx.Err()
	}}
	result, err := barrier.Solve(ctx, p, nil)
	require.NoError(t, err)
	assert.Equal(t, nlp.Canceled, result.Status)
	assert.Equal(t, 10, calls)
}
