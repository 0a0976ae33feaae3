package promises

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/cholesky"
	"github.com/interior/interior/linalg/dense"
	"github.com/interior/interior/linalg/sparse"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// planted is a strictly convex problem built round its own solution. With
// d = x - solution, it minimizes slope'd + sum of cosh(d_j), and the slope is
// whatever balances the chosen multipliers.
type planted struct {
	objectiveScale float64
	variables      []plantedVariable
	rows           []plantedRow
	order          []int // in which the variables enter the model
}

type plantedVariable struct {
	solution, start, lower, upper, slope float64
	unit                                 float64 // the model's variable is x / unit
}

// plantedRow is lower <= a'd + bend |d|^2 <= upper, times scale.
type plantedRow struct {
	a                         []float64
	bend, lower, upper, scale float64
}

func drawPlanted(t *rapid.T) planted {
	n := rapid.IntRange(1, 10).Draw(t, "n")
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	return plant(random, n, rapid.IntRange(0, n+2).Draw(t, "m"))
}

func plant(random *rand.Rand, n, m int) planted {
	p := planted{objectiveScale: 1}
	for j := range n {
		p.variables = append(p.variables, plantVariable(random))
		p.order = append(p.order, j)
	}
	for range m {
		row, y := plantRow(random, n)
		p.rows = append(p.rows, row)
		for j, a := range row.a {
			p.variables[j].slope -= y * a
		}
	}
	return p
}

// plantVariable makes a variable that is free, boxed, on a bound or fixed.
func plantVariable(random *rand.Rand) plantedVariable {
	x, z := random.NormFloat64(), 0.5+random.Float64()
	v := plantedVariable{solution: x, start: x + 2*random.NormFloat64(), lower: math.Inf(-1), upper: math.Inf(1), unit: 1}
	switch random.IntN(8) {
	case 0:
		v.lower, v.slope = x, z
	case 1:
		v.lower, v.upper, v.slope = x-1, x, -z
	case 2:
		v.lower, v.upper, v.slope = x, x, z
	case 3:
		v.lower, v.upper = x-z, x+2
	}
	return v
}

// plantRow makes a row that is an equality, active from either side, or slack.
// Only a row with one bound is curved, and it keeps the feasible set convex.
func plantRow(random *rand.Rand, n int) (row plantedRow, multiplier float64) {
	row = plantedRow{a: make([]float64, n), scale: 1}
	for j := range row.a {
		row.a[j] = random.NormFloat64()
	}
	size := 0.5 + random.Float64()
	switch random.IntN(5) {
	case 0:
		multiplier = random.NormFloat64()
	case 1:
		row.lower, row.bend, multiplier = math.Inf(-1), random.Float64(), size
	case 2:
		row.upper, row.bend, multiplier = math.Inf(1), -random.Float64(), -size
	case 3:
		row.lower, row.upper = -size, 1
	case 4:
		row.lower, row.upper, row.bend = math.Inf(-1), size, random.Float64()
	}
	return row, multiplier
}

// model returns the problem, and each variable's distance from the solution.
func (p planted) model() (*model.Model, []model.Expr) {
	m := model.New()
	d, terms := make([]model.Expr, len(p.order)), make([]model.Expr, len(p.order))
	for _, j := range p.order {
		v := p.variables[j]
		x := m.Var("", model.Bounds(v.lower/v.unit, v.upper/v.unit), model.Start(v.start/v.unit))
		d[j] = x.Scale(v.unit).AddConst(-v.solution)
		terms[j] = d[j].Scale(v.slope).Add(model.Cosh(d[j]))
	}
	m.Minimize(model.Sum(terms...).Scale(p.objectiveScale))
	for _, r := range p.rows {
		m.Between("", model.Dot(r.a, d).Add(model.SumSquares(d...).Scale(r.bend)).Scale(r.scale), r.lower*r.scale, r.upper*r.scale)
	}
	return m, d
}

// requireSolved solves the problem, and compares the answer with what was planted.
func (p planted) requireSolved(t *rapid.T, settings *barrier.Settings) {
	result := p.requireAnswer(t, settings)
	require.Equal(t, nlp.Optimal, result.Status, result.Message)
}

// requireAnswer lets the status be acceptable too.
func (p planted) requireAnswer(t *rapid.T, settings *barrier.Settings) *nlp.Result {
	m, d := p.model()
	result, err := barrier.Solve(t.Context(), m, settings)
	require.NoError(t, err)
	require.True(t, result.Status.Solved(), result.Message)
	require.Less(t, floats.Norm(model.Values(d, result), math.Inf(1)), 1e-3)
	require.InEpsilon(t, float64(len(d)), result.Objective/p.objectiveScale, 1e-4)
	return result
}

// drawRescaled draws a problem whose units are powers of ten from the given ranges.
func drawRescaled(t *rapid.T, objective, variables, rows [2]int) planted {
	p := drawPlanted(t)
	power := func(r [2]int) float64 { return math.Pow10(rapid.IntRange(r[0], r[1]).Draw(t, "power")) }
	p.objectiveScale = power(objective)
	for j := range p.variables {
		p.variables[j].unit = power(variables)
	}
	for i := range p.rows {
		p.rows[i].scale = power(rows)
	}
	return p
}

func TestTheAnswerSurvivesScaling(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		drawRescaled(t, [2]int{-1, 6}, [2]int{-2, 3}, [2]int{-2, 5}).requireSolved(t, nil)
	})
}

// In the wildest units, rounding alone can leave the model's own residuals over what
// optimal promises.
func TestTheAnswerSurvivesWildScaling(t *testing.T) {
	var solves, optimal int
	wild := [2]int{-8, 8}
	rapid.Check(t, func(t *rapid.T) {
		if solves++; drawRescaled(t, wild, wild, wild).requireAnswer(t, nil).Status == nlp.Optimal {
			optimal++
		}
	})
	require.GreaterOrEqual(t, 100*optimal, 97*solves)
}

func TestTheAnswerSurvivesReordering(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawPlanted(t)
		p.order = rapid.Permutation(p.order).Draw(t, "order")
		slices.Reverse(p.rows)
		p.requireSolved(t, nil)
	})
}

func TestTheAnswerSurvivesDuplicatedRows(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawPlanted(t)
		for _, row := range p.rows {
			for range rapid.IntRange(0, 2).Draw(t, "copies") {
				p.rows = append(p.rows, row)
				row.scale *= 3
			}
		}
		p.requireSolved(t, nil)
	})
}

// Repeated rows leave no interior, and often outnumber the variables.
func TestDuplicatedRowsSeldomCostManySteps(t *testing.T) {
	const problems = 1000
	slow := 0
	for seed := range uint64(problems) {
		random := rand.New(rand.NewPCG(seed, 0))
		n := 1 + random.IntN(10)
		p := plant(random, n, random.IntN(n+3))
		for _, row := range p.rows {
			p.rows = append(p.rows, slices.Repeat([]plantedRow{row}, random.IntN(3))...)
		}
		m, _ := p.model()
		if solve(t, m, nil, nlp.Optimal).Iterations > 50 {
			slow++
		}
	}
	require.Less(t, slow, problems/100)
}

func TestMultipliersThatCancelDoNotHideAResidual(t *testing.T) {
	worst := func(without barrier.Safeguards) (distance float64) {
		for seed := range uint64(200) {
			random := rand.New(rand.NewPCG(seed, 0))
			p := plant(random, 3, 0)
			row, _ := plantRow(random, 3)
			row.bend, row.lower, row.upper = 0, 0, 0
			p.rows = []plantedRow{row, row}
			m, d := p.model()
			warm := solve(t, m, nil, nlp.Optimal).Point
			warm.X[0], warm.Y = warm.X[0]+0.5, []float64{1e14, -1e14}
			result := solve(t, m, &barrier.Settings{WarmStart: &warm, Without: without}, nlp.Optimal)
			distance = max(distance, floats.Norm(model.Values(d, result), math.Inf(1)))
		}
		return distance
	}
	require.Less(t, worst(0), 1e-3)
	require.Greater(t, worst(barrier.SecondLook), 1e-2)
}

func TestTheAnswerSurvivesAChangeOfBackend(t *testing.T) {
	for _, backend := range []linalg.Backend{dense.Backend{}, cholesky.Backend{}, sparse.Backend{}} {
		t.Run(backend.Name(), rapid.MakeCheck(func(t *rapid.T) {
			drawPlanted(t).requireSolved(t, &barrier.Settings{KKT: backend})
		}))
	}
}

func TestTheAnswerSurvivesTheLossOfTheHessian(t *testing.T) {
	for _, hessian := range []barrier.Hessian{barrier.BFGS, barrier.LBFGS} {
		t.Run(hessian.String(), rapid.MakeCheck(func(t *rapid.T) {
			drawPlanted(t).requireSolved(t, &barrier.Settings{Hessian: hessian})
		}))
	}
}
