// Curvefit fits the Michaelis-Menten law, rate = limit c / (half + c), and gives
// the standard errors of its two parameters.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

// Treloar's measurements on an enzyme treated with puromycin, from Bates and
// Watts, Nonlinear Regression Analysis and Its Applications (1988).
var (
	concentrations = []float64{0.02, 0.02, 0.06, 0.06, 0.11, 0.11, 0.22, 0.22, 0.56, 0.56, 1.1, 1.1}
	rates          = []float64{76, 47, 97, 107, 123, 139, 159, 152, 191, 201, 207, 200}
)

func fit(ctx context.Context) (estimates, standardErrors []float64, err error) {
	m := model.New()
	limit := m.Var("limit", model.Lower(0), model.Start(100))
	half := m.Var("half", model.Lower(0), model.Start(1))
	residuals := make([]model.Expr, len(rates))
	for i, c := range concentrations {
		residuals[i] = limit.Scale(c).Div(half.AddConst(c)).AddConst(-rates[i])
	}
	m.Minimize(model.SumSquares(residuals...))

	solver, err := barrier.NewSolver(m, nil)
	if err != nil {
		return nil, nil, err
	}
	result, err := solver.Solve(ctx)
	if err != nil {
		return nil, nil, err
	}
	if result.Status != nlp.Optimal {
		return nil, nil, fmt.Errorf("no fit: %s", result.Message)
	}

	inverse, err := solver.InverseReducedHessian(ctx, limit.Index(), half.Index())
	if err != nil {
		return nil, nil, err
	}
	variance := result.Objective / float64(len(rates)-len(result.X))
	for j := range result.X {
		standardErrors = append(standardErrors, math.Sqrt(2*variance*inverse.At(j, j)))
	}
	return result.X, standardErrors, nil
}

func main() {
	estimates, standardErrors, err := fit(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("limit = %.1f ± %.1f\n", estimates[0], standardErrors[0])
	fmt.Printf("half  = %.4f ± %.4f\n", estimates[1], standardErrors[1])
}
