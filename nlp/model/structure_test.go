package model_test

import (
	"math"
	"runtime"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

func places(p linalg.Pattern) (list [][2]int32) {
	for k := range p.Row {
		list = append(list, [2]int32{p.Row[k], p.Col[k]})
	}
	return list
}

func TestPatternsHaveOnlyEntriesThatCanBeNonzero(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 5)
	price := m.Param("price", 2)
	m.Minimize(x[0].Add(x[1]).Mul(x[2]).Add(price.Mul(x[3])).Add(model.Abs(x[4])))
	m.Equal("", x[0].Div(x[2]).Add(x[0]).Add(x[3].Scale(0)), 0)
	d := newProbe(t, m, 1).d
	assert.ElementsMatch(t, [][2]int32{{0, 0}, {0, 2}}, places(d.Jacobian))
	assert.ElementsMatch(t, [][2]int32{{2, 0}, {2, 1}, {2, 2}}, places(d.Hessian))
}

func TestQuadraticIsSetForQuadraticObjectivesWithLinearRows(t *testing.T) {
	m := model.New()
	x, p := m.Vars("x", 20), m.Param("p", 2)
	quadratic := func() bool { return newProbe(t, m, 1).d.Quadratic }
	m.AtMost("", x[0].Div(model.Exp(p.Expr)).Add(p.Mul(model.Sum(x...))), 1)
	m.Minimize(model.Sum(x...).PowConst(2).Add(x[0].Mul(x[1])))
	assert.True(t, quadratic())
	for _, e := range []model.Expr{x[0].PowConst(3), x[0].Square().Mul(x[1]), model.Abs(x[0]), model.If(x[0], x[1], x[2])} {
		m.Minimize(e)
		assert.False(t, quadratic())
	}
	m.Minimize(x[0])
	m.AtMost("", x[0].Square(), 1)
	assert.False(t, quadratic())
}

func TestPresolveLearnsWhichVariablesARowIsAffineInAfterLinearRows(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 3)
	m.Equal("", model.Sum(x...), 0)
	m.Equal("", model.Exp(x[0]).Mul(x[1]).Add(x[2].Square()), 0)
	e := newProbe(t, m, 1).e.(interface{ AffineIn(i, j int) bool })
	assert.Equal(t, []bool{false, true, false}, []bool{e.AffineIn(1, 0), e.AffineIn(1, 1), e.AffineIn(1, 2)})
}

// Each of these would take quadratic or exponential time if it were written out
// as a tree, or differentiated as one term.
func TestLargeExpressionsAreDifferentiatedInProportionToTheirPatterns(t *testing.T) {
	for name, c := range map[string]struct {
		n, hessian int
		build      func(x []model.Expr) model.Expr
	}{
		"running sum": {50_000, 50_000, func(x []model.Expr) model.Expr {
			sum := model.Const(0)
			for _, v := range x {
				sum = sum.Add(model.Cos(v).Scale(1e-3))
			}
			return sum
		}},
		"function of a sum of terms": {300, 300 * 301 / 2, func(x []model.Expr) model.Expr { return model.Log(model.SumSquares(x...)) }},
		"product":                    {300, 300 * 299 / 2, func(x []model.Expr) model.Expr { return model.Prod(x...) }},
		"running product": {300, 300 * 299 / 2, func(x []model.Expr) model.Expr {
			product := model.Const(1)
			for _, v := range x {
				product = product.Mul(v)
			}
			return product
		}},
		"arrow": {20_000, 20_000 - 1, func(x []model.Expr) model.Expr { return x[0].Mul(model.Sum(x[1:]...)).Scale(1e-3) }},
		"recurrence with every step used": {2, 3, func(x []model.Expr) model.Expr {
			state, cost := x[0], model.Const(0)
			for range 20_000 {
				state = model.Sin(state).Mul(x[1]).Scale(0.5).Add(x[0])
				cost = cost.Add(state.Square().Scale(1e-4))
			}
			return cost
		}},
		"doubling": {2, 3, func(x []model.Expr) model.Expr {
			a, b := x[0], x[1]
			for range 1000 {
				a, b = a.Add(b).Scale(0.5), model.Sqrt(a.Mul(b))
			}
			return a
		}},
	} {
		t.Run(name, func(t *testing.T) {
			m := model.New()
			e := c.build(m.Vars("x", c.n))
			m.Minimize(e)
			m.Equal("", e, 0)
			p, x := newProbe(t, m, 1), wave(c.n, 1, 0.05)
			assert.Equal(t, c.hessian, p.d.Hessian.Len())
			assert.InEpsilon(t, e.Value(at(x...)), p.values(x)[1], 1e-11)
			p.checkAlong(x, []float64{2, -0.5}, wave(c.n, 0.1, 0.5))
		})
	}
}

func TestADenseHessianIsRefusedBeforeItIsAllocated(t *testing.T) {
	m := model.New()
	m.Minimize(model.Sum(m.Vars("x", 100_000)...).Square())
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := describeError(t, m)
	runtime.ReadMemStats(&after)
	require.ErrorIs(t, err, linalg.ErrTooLarge)
	require.ErrorContains(t, err, "(80 GB)")
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(100<<20))

	m.OmitHessian()
	e, err := m.NewEvaluator(1)
	require.NoError(t, err)
	assert.NotImplements(t, (*nlp.HessianEvaluator)(nil), e)
}

func TestTheLimitOnEntriesCountsOverlapsOnceAndCanBeRaised(t *testing.T) {
	m := model.New()
	x := m.Vars("x", 400)
	for k := range 40 { // many small cliques, which no one of them reveals
		var part []model.Expr
		for j := range 40 {
			part = append(part, x[(j*(2*k+1)+k)%len(x)])
		}
		m.Equal("", model.Exp(model.Sum(part...)), 1)
	}
	m.SetMaxEntries(12_000)
	require.ErrorIs(t, describeError(t, m), linalg.ErrTooLarge)
	m.SetMaxEntries(25_000) // less than the 32,800 of the cliques apart
	newProbe(t, m, 1).checkAlong(wave(400, 0, 0.1), wave(41, 1, 1), wave(400, 0, 0.3))
}

// network is a model like a power flow: a few shapes, many terms, constants that
// differ from one to the next, and rows and variables that terms share.
func network(n int) *model.Model {
	m := model.New()
	v, angle := m.Vars("v", n, model.Start(1)), m.Vars("angle", n)
	costs := make([]model.Expr, n)
	for i := range n {
		balance := v[i].Square()
		for _, j := range []int{(i + 1) % n, (7*i + 3) % n} {
			d, g := angle[i].Sub(angle[j]), 1+math.Sin(float64(i+j))/2
			balance = balance.Sub(v[i].Mul(v[j]).Mul(model.Cos(d).Scale(g).Add(model.Sin(d).Scale(3 * g))))
		}
		m.Equal("balance", balance, 0)
		costs[i] = model.Exp(v[i].AddConst(-1)).Div(model.Sqrt(angle[i].Square().AddConst(1)))
	}
	m.Minimize(model.Sum(costs...).Scale(1 / float64(n)))
	return m
}

func (p probe) everything(x, weights []float64) [][]float64 {
	return [][]float64{p.hessian(x, weights), p.gradient(x, weights), p.values(x)}
}

func TestResultsAreTheSameOnAnyNumberOfThreadsAndAtOnce(t *testing.T) {
	const n = 10_007
	x, weights := wave(2*n, 1, 0.5), wave(n+1, 0, 1)
	alone := newProbe(t, network(n), 1)
	alone.checkAlong(x, wave(n+1, 0, 0.01), wave(2*n, 0, 1))
	want := alone.everything(x, weights)

	m := network(n) // not compiled yet
	got := make([][][]float64, 4)
	var solves sync.WaitGroup
	for k := range got {
		solves.Go(func() { got[k] = newProbe(t, m, 1+k).everything(x, weights) })
	}
	solves.Wait()
	for k := range got {
		assert.True(t, assert.ObjectsAreEqual(want, got[k]), "%d threads", 1+k)
	}
}

func TestEvaluationAllocatesNothing(t *testing.T) {
	m := network(10_000)
	m.Equal("through an inner variable", model.Sum(m.Vars("w", 30)...).Square(), 0)
	p := newProbe(t, m, 2)
	w := newWorkspace(p)
	assert.Zero(t, testing.AllocsPerRun(5, func() { w.evaluate(t) }))
}

// workspace evaluates everything at a new point each time.
type workspace struct {
	e                  nlp.HessianEvaluator
	x, y, c, g, jac, h []float64
}

func newWorkspace(p probe) *workspace {
	n, m := p.d.Size()
	return &workspace{
		p.e, wave(n, 1, 0.5), wave(m, 0, 1), make([]float64, m), make([]float64, n),
		make([]float64, p.d.Jacobian.Len()), make([]float64, p.d.Hessian.Len()),
	}
}

func (w *workspace) evaluate(tb testing.TB) {
	w.x[0] += 1e-9
	_, err := w.e.Values(w.c, w.x)
	if err != nil || w.e.Derivatives(w.g, w.jac, w.x) != nil || w.e.Hessian(w.h, w.x, 1, w.y) != nil {
		tb.Fatal("an evaluation failed")
	}
}
