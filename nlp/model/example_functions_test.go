package model_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

func solve(m *model.Model) *nlp.Result {
	result, err := barrier.Solve(context.Background(), m, nil)
	if err != nil {
		log.Fatal(err)
	}
	return result
}

// simulate integrates the reactions A -> B -> C for the time x[0] at the rate x[1],
// and sets y to what there is of A and of B.
func simulate(y, x []float64) error {
	const steps = 1000
	a, b, dt := 1.0, 0.0, x[0]/steps
	for range steps {
		a, b = a-dt*x[1]*a, b+dt*(x[1]*a-b*b)
	}
	y[0], y[1] = a, b
	return nil
}

// The best yield of a simulated reactor that must use up nine tenths of its feed.
func ExampleFunc() {
	m := model.New()
	duration := m.Var("duration", model.Bounds(0, 5), model.Start(1))
	heat := m.Var("heat", model.Bounds(0, 2), model.Start(1))

	reactor := &model.Func{Name: "reactor", Results: 2, Values: simulate}
	out := reactor.CallMany(duration, model.Exp(heat))
	m.AtMost("unused", out[0], 0.1)
	m.Maximize(out[1].Sub(heat.Square().Scale(0.1)))

	result := solve(m)
	fmt.Printf("duration %.3f, heat %.3f, yield %.3f\n", duration.Value(result), heat.Value(result), out[1].Value(result))
	// Output: duration 0.928, heat 0.908, yield 0.630
}

// The best speed of a pump whose efficiency was measured at five.
func ExampleSpline() {
	m := model.New()
	speed := m.Var("speed", model.Bounds(600, 1800), model.Start(1000))
	efficiency, err := model.Spline("efficiency",
		[]float64{600, 900, 1200, 1500, 1800}, []float64{0.52, 0.71, 0.80, 0.78, 0.64}, nil)
	if err != nil {
		log.Fatal(err)
	}
	m.Maximize(efficiency.Call(speed))

	result := solve(m)
	fmt.Printf("%.3f at %.0f\n", result.Objective, speed.Value(result))
	// Output: 0.807 at 1307
}

// A logistic regression, with an intercept and one feature.
func ExampleMatVec() {
	features := mat.NewDense(6, 2, []float64{1, 0, 1, 0, 1, 0, 1, 1, 1, 1, 1, 1})
	labels := []float64{-1, -1, 1, -1, 1, 1}

	m := model.New()
	w := m.Vars("w", 2)
	loss := model.Const(0)
	for i, score := range model.MatVec(features, w) {
		loss = loss.Add(model.Softplus(score.Scale(-labels[i])))
	}
	m.Minimize(loss)

	fmt.Printf("%.4f\n", solve(m).X)
	// Output: [-0.6931 1.3863]
}

// The portfolio of least variance.
func ExampleQuadForm() {
	covariance := mat.NewSymDense(2, []float64{4, 1, 1, 2})
	m := model.New()
	shares := m.Vars("shares", 2, model.Lower(0))
	m.Equal("all", model.Sum(shares...), 1)
	m.Minimize(model.QuadForm(covariance, shares))

	fmt.Printf("%.3f\n", solve(m).X)
	// Output: [0.250 0.750]
}

// The point of a line that is nearest to the origin.
func ExampleNorm() {
	m := model.New()
	x := m.Vars("x", 2, model.Start(1))
	m.Equal("line", model.Dot([]float64{3, 4}, x), 10)
	m.Minimize(model.Norm(x...))

	fmt.Printf("%.4f\n", solve(m).Objective)
	// Output: 2.0000
}

// The exponentials of these terms would overflow.
func ExampleLogSumExp() {
	m := model.New()
	x := m.Var("x")
	m.Minimize(model.LogSumExp(x.AddConst(1000), x.Neg().AddConst(1002)))

	result := solve(m)
	fmt.Printf("%.4f at %.4f\n", result.Objective, result.X)
	// Output: 1001.6931 at [1.0000]
}

func ExampleModel_String() {
	m := model.New()
	x := m.Vars("x", 3, model.Bounds(0, 1))
	mean := m.Param("mean", 0.5)
	m.Minimize(model.Sum(model.XLogX(x[0]), model.XLogX(x[1]), model.XLogX(x[2])))
	m.Equal("total", model.Sum(x...), 1)
	m.AtMost("moment", model.Dot([]float64{1, 2}, x[1:]).Sub(mean.Expr), 0)
	fmt.Println(m)
	// Output:
	// minimize xlogx(x[0]) + xlogx(x[1]) + xlogx(x[2])
	// subject to
	//   total: x[0] + x[1] + x[2] == 1
	//   moment: x[1] + 2*x[2] - mean <= 0
	// variables
	//   0 <= x[0:3] <= 1
	// parameters
	//   mean = 0.5
}
