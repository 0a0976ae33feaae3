package gonumopt_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/optimize/functions"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/gonumopt"
)

// Rosenbrock's function on the positive quarter of the unit disc.
func ExampleConstrain() {
	ctx := context.Background()
	p := optimize.Problem{Func: functions.ExtendedRosenbrock{}.Func, Grad: functions.ExtendedRosenbrock{}.Grad}
	start, lower := []float64{0.1, 0.9}, []float64{0, 0}
	disc := nlp.AtMost("disc", func(x []float64) float64 { return x[0]*x[0] + x[1]*x[1] }, 1)

	result, err := barrier.Solve(ctx, gonumopt.Constrain(p, start, lower, nil, disc), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: x = %.4f\n", result.Status, result.X)
	// Output: optimal: x = [0.7864 0.6177]
}
