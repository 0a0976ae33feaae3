// Curvefit fits the Michaelis-Menten law, rate = limit c / (half + c), and gives
// the standard errors of its two parameters.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp/fit"
)

// Treloar's measurements on an enzyme treated with puromycin, from Bates and
// Watts, Nonlinear Regression Analysis and Its Applications (1988).
var (
	concentrations = []float64{0.02, 0.02, 0.06, 0.06, 0.11, 0.11, 0.22, 0.22, 0.56, 0.56, 1.1, 1.1}
	rates          = []float64{76, 47, 97, 107, 123, 139, 159, 152, 191, 201, 207, 200}
)

func main() {
	ctx := context.Background()
	law := func(c float64, b []float64) float64 { return b[0] * c / (b[1] + c) }
	curve := fit.Curve(law, concentrations, rates, []float64{100, 1})
	result, err := barrier.Solve(ctx, curve, nil)
	if err != nil {
		log.Fatal(err)
	}
	statistics, err := curve.Statistics(ctx, result)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("limit = %.1f ± %.3f\n", result.X[0], statistics.StandardErrors[0])
	fmt.Printf("half  = %.5f ± %.6f\n", result.X[1], statistics.StandardErrors[1])
}
