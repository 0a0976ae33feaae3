package barrier_test

import (
	"context"
	"fmt"
	"log"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

func ExampleSolve() {
	m := model.New()
	x := m.Vars("x", 4, model.Bounds(1, 5), model.Start(1, 5, 5, 1))
	m.Minimize(x[0].Mul(x[3]).Mul(model.Sum(x[:3]...)).Add(x[2]))
	m.AtLeast("product", model.Prod(x...), 25)
	m.Equal("sphere", model.SumSquares(x...), 40)

	result, err := barrier.Solve(context.Background(), m, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.4f at %.3f\n", result.Status, result.Objective, result.X)
	// Output: optimal: 17.0140 at [1.000 4.743 3.821 1.379]
}

// A callback sees each iterate, and here stops at the first that is good enough.
func ExampleSettings_callback() {
	valley := &nlp.Funcs{Start: []float64{-1.2, 1}, Objective: func(x []float64) float64 {
		return 100*(x[1]-x[0]*x[0])*(x[1]-x[0]*x[0]) + (1-x[0])*(1-x[0])
	}}
	result, err := barrier.Solve(context.Background(), valley, &barrier.Settings{
		Callback: func(it *barrier.Iterate) bool { return it.Objective > 0.1 },
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective <= 0.1)
	// Output: canceled true
}

// One solver follows the point of a disc that is nearest to a moving target.
func ExampleSolver_SolveFrom() {
	m := model.New()
	x, target := m.Vars("x", 2), m.Param("target", 0)
	m.Minimize(model.SumSquares(x[0].AddConst(-4), x[1].Sub(target.Expr)))
	m.AtMost("disc", model.SumSquares(x...), 1)
	solver, err := barrier.NewSolver(m, nil)
	if err != nil {
		log.Fatal(err)
	}

	point := nlp.Point{X: []float64{0, 0}}
	for _, height := range []float64{1, 2, 3} {
		target.Set(height)
		result, err := solver.SolveFrom(context.Background(), point)
		if err != nil {
			log.Fatal(err)
		}
		point = result.Point
		fmt.Printf("%.3f\n", point.X)
	}
	// Output:
	// [0.970 0.243]
	// [0.894 0.447]
	// [0.800 0.600]
}

// The largest field within a fence is a square, and more fence enlarges it.
func ExampleSolver_Sensitivity() {
	ctx, m := context.Background(), model.New()
	side, fence := m.Vars("side", 2, model.Lower(0), model.Start(1)), m.Param("fence", 40)
	m.Maximize(model.Prod(side...))
	m.Equal("perimeter", model.Sum(side...).Scale(2).Sub(fence.Expr), 0)
	solver, err := barrier.NewSolver(m, nil)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := solver.Solve(ctx); err != nil {
		log.Fatal(err)
	}

	change, err := solver.Sensitivity(ctx, fence)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("a metre of fence adds %.2f to the sides and %.2f to the area\n", change.X, change.Objective)
	// Output: a metre of fence adds [0.25 0.25] to the sides and 5.00 to the area
}

// The mean of four readings, each of variance s^2, has the variance s^2/4.
func ExampleSolver_InverseReducedHessian() {
	ctx, m := context.Background(), model.New()
	mean := m.Var("mean")
	m.Minimize(model.SumSquares(mean.AddConst(-9), mean.AddConst(-10), mean.AddConst(-10), mean.AddConst(-11)))
	solver, err := barrier.NewSolver(m, nil)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := solver.Solve(ctx); err != nil {
		log.Fatal(err)
	}

	inverse, err := solver.InverseReducedHessian(ctx, mean.Index())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f s^2\n", 2*inverse.At(0, 0))
	// Output: 0.25 s^2
}

func ExampleMultistart() {
	m := model.New()
	x := m.Var("x", model.Bounds(-9, 7))
	m.Minimize(model.Sin(x).Add(x.Square().Scale(0.01)))

	optima, err := barrier.Multistart(context.Background(), m, barrier.Starts{Count: 40, Seed: 1}, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, optimum := range optima {
		fmt.Printf("%.3f at %.2f\n", optimum.Objective, optimum.X[0])
	}
	// Output:
	// -0.976 at -1.54
	// -0.782 at 4.62
	// -0.395 at -7.70
}

// A simulation's cost is its number of calls, those for finite differences included.
func ExampleSettings_maxEvaluations() {
	valley := &nlp.Funcs{Start: []float64{-1.2, 1}, Concurrent: true, Objective: func(x []float64) float64 {
		return 100*(x[1]-x[0]*x[0])*(x[1]-x[0]*x[0]) + (1-x[0])*(1-x[0])
	}}
	result, err := barrier.Solve(context.Background(), valley, &barrier.Settings{MaxEvaluations: 30})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Counts.Calls <= 30)
	// Output: iteration_limit true
}

// The line of least absolute deviations passes through data points, where abs has no
// derivative. Presolve writes it in a smooth form.
func Example_presolve() {
	m := model.New()
	slope, level := m.Var("slope"), m.Var("level")
	total := model.Const(0)
	for t, y := range []float64{1, 3, 5, 30, 9} {
		total = total.Add(model.Abs(slope.Scale(float64(t)).Add(level).AddConst(-y)))
	}
	m.Minimize(total)

	result, err := barrier.Solve(context.Background(), m, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.3f\n", result.Status, result.X)
	// Output: acceptable: [2.000 1.000]
}
