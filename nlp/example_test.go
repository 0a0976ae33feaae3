package nlp_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/linalg"
	"github.com/interior/interior/nlp"
)

// The can that holds a litre with the least metal, from values alone.
func ExampleFuncs() {
	area := func(x []float64) float64 { return 2 * math.Pi * x[0] * (x[0] + x[1]) }
	volume := func(x []float64) float64 { return math.Pi * x[0] * x[0] * x[1] }
	can := &nlp.Funcs{
		Start:     []float64{3, 20},
		Lower:     []float64{1, 1},
		Objective: area,
		Rows:      []nlp.Row{nlp.AtLeast("volume", volume, 1000)},
	}
	result, err := barrier.Solve(context.Background(), can, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: radius %.3f cm, height %.3f cm\n", result.Status, result.X[0], result.X[1])
	// Output: optimal: radius 5.419 cm, height 10.839 cm
}

// The point of the parabola x1 = x0^2 nearest to (3, 0), with all derivatives.
func ExampleFuncs_derivatives() {
	problem := &nlp.Funcs{
		Start:     []float64{0, 0},
		Objective: func(x []float64) float64 { return (x[0]-3)*(x[0]-3) + x[1]*x[1] },
		Gradient:  func(g, x []float64) { g[0], g[1] = 2*(x[0]-3), 2*x[1] },
		Rows:      []nlp.Row{nlp.Equal("parabola", func(x []float64) float64 { return x[1] - x[0]*x[0] }, 0)},
		Jacobian:  func(jac *mat.Dense, x []float64) { jac.SetRow(0, []float64{-2 * x[0], 1}) },
		Hessian: func(h *mat.SymDense, _ []float64, sigma float64, y []float64) {
			h.SetSym(0, 0, 2*sigma-2*y[0])
			h.SetSym(1, 1, 2*sigma)
		},
	}
	result, err := barrier.Solve(context.Background(), problem, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: x = %.4f, y = %.4f\n", result.Status, result.X, result.Y)
	// Output: optimal: x = [1.0000 1.0000], y = [-2.0000]
}

// A sequence of 1,000 numbers that grows by the rule x[i+1] = sqrt(2 + x[i]).
// With the pattern, the Jacobian costs five evaluations rather than 2,001.
func ExampleFuncs_sparse() {
	const n = 1000
	pattern := linalg.Pattern{Rows: n, Cols: n}
	pattern.Append(0, 0)
	for i := 1; i < n; i++ {
		pattern.Append(i, i-1)
		pattern.Append(i, i)
	}
	problem := &nlp.Funcs{
		Start:           make([]float64, n),
		Rows:            make([]nlp.Row, n), // each is c[i] = 0
		JacobianPattern: pattern,
		Values: func(c, x []float64) (float64, error) {
			c[0] = x[0]
			for i := 1; i < n; i++ {
				c[i] = x[i] - math.Sqrt(2+x[i-1])
			}
			return 0, nil
		},
		Gradient: func(_, _ []float64) {}, // of the objective, which is 0
	}
	result, err := barrier.Solve(context.Background(), problem, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.4f ... %.4f\n", result.Status, result.X[1:4], result.X[n-1])
	// Output: optimal: [1.4142 1.8478 1.9616] ... 2.0000
}

var errDiverged = errors.New("the simulation diverged")

func simulate(flow float64) (cost float64, err error) {
	if flow <= 0 {
		return 0, errDiverged
	}
	return flow - math.Log(flow), nil
}

// A simulation that fails at some points shortens the step there.
func ExampleErrUndefined() {
	problem := &nlp.Funcs{
		Start: []float64{30},
		Values: func(_, x []float64) (float64, error) {
			cost, err := simulate(x[0])
			if errors.Is(err, errDiverged) {
				return 0, nlp.ErrUndefined // try a shorter step
			}
			return cost, err // any other error ends the solve
		},
	}
	result, err := barrier.Solve(context.Background(), problem, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: flow %.4f\n", result.Status, result.X[0])
	// Output: optimal: flow 1.0000
}

func ExampleCheckDerivatives() {
	problem := &nlp.Funcs{
		Start:         []float64{2, 3},
		VariableNames: []string{"radius", "height"},
		Objective:     func(x []float64) float64 { return x[0] * x[0] * x[1] },
		Gradient:      func(g, x []float64) { g[0], g[1] = x[0]*x[1], x[0]*x[0] }, // a factor 2 is lost
	}
	report, err := nlp.CheckDerivatives(context.Background(), problem, problem.Start)
	if err != nil {
		log.Fatal(err)
	}
	for _, mismatch := range report.Mismatches {
		fmt.Println(mismatch)
	}
	// Output: d objective / d radius is given as 6, but differences give 12
}
