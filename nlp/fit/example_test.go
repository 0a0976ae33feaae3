package fit_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/fit"
	"github.com/interior/interior/nlp/model"
)

// A circle through measured points, one of them wild, that must clear the axis.
func ExampleProblem() {
	points := [][2]float64{{5.01, 2}, {3, 3.98}, {1.02, 2}, {3, 0.01}, {4.4, 3.43}, {1.6, 0.58}, {5, 5}}
	circle := &fit.Problem{
		Start: []float64{2, 1, 1}, // the centre and the radius
		Count: len(points),
		Residuals: func(r, x []float64) error {
			for i, p := range points {
				r[i] = math.Hypot(p[0]-x[0], p[1]-x[1]) - x[2]
			}
			return nil
		},
		Loss: fit.SoftL1(0.02),
		Rows: []nlp.Row{nlp.AtLeast("above the axis", func(x []float64) float64 { return x[1] - x[2] }, 0.1)},
	}
	result, err := barrier.Solve(context.Background(), circle, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", result.X)
	// Output: [3.0 2.1 2.0]
}

func ExampleExpressions() {
	times, levels := []float64{0, 1, 2, 3, 4}, []float64{8.1, 3.9, 2.1, 0.9, 0.5}
	m := model.New()
	height, rate := m.Var("height", model.Start(1)), m.Var("rate", model.Lower(0), model.Start(1))
	residuals := make([]model.Expr, len(times))
	for i, t := range times {
		residuals[i] = height.Mul(model.Exp(rate.Scale(-t))).AddConst(-levels[i])
	}
	problem := fit.Expressions(m, residuals...)

	ctx := context.Background()
	result, err := barrier.Solve(ctx, problem, nil)
	if err != nil {
		log.Fatal(err)
	}
	statistics, err := problem.Statistics(ctx, result)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("rate = %.2f ± %.2f\n", rate.Value(result), statistics.StandardErrors[rate.Index()])
	// Output: rate = 0.71 ± 0.02
}

func ExampleCurve() {
	hours, charge := []float64{1, 2, 3, 5, 8}, []float64{3.9, 6.4, 7.7, 9.2, 9.8}
	law := func(t float64, b []float64) float64 { return b[0] * (1 - math.Exp(-b[1]*t)) }
	result, err := barrier.Solve(context.Background(), fit.Curve(law, hours, charge, []float64{10, 1}), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", result.X)
	// Output: [9.99 0.50]
}
