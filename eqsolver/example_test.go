package eqsolver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/interior/interior/eqsolver"
	"github.com/interior/interior/linalg"
)

// onCircle is: minimize x0 + x1 subject to x0² + x1² - 2 = 0.
type onCircle struct{}

func (onCircle) Structure() linalg.Structure {
	return linalg.Structure{
		W: linalg.Pattern{Rows: 2, Cols: 2, Row: []int32{0, 1}, Col: []int32{0, 1}},
		A: linalg.Pattern{Rows: 1, Cols: 2, Row: []int32{0, 0}, Col: []int32{0, 1}},
	}
}

func (onCircle) Values(c, x []float64) (float64, error) {
	c[0] = x[0]*x[0] + x[1]*x[1] - 2
	return x[0] + x[1], nil
}

func (onCircle) Derivatives(g, jac, x []float64) error {
	g[0], g[1] = 1, 1
	jac[0], jac[1] = 2*x[0], 2*x[1]
	return nil
}

func (onCircle) Hessian(h, _, y []float64) error {
	h[0], h[1] = 2*y[0], 2*y[0]
	return nil
}

func ExampleSolve() {
	x, y := []float64{-2, 0}, []float64{1}
	settings := &eqsolver.Settings{Method: eqsolver.AlgorithmAPaper{}}
	if _, err := eqsolver.Solve(context.Background(), onCircle{}, x, y, settings); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("x = %.4f, y = %.4f\n", x, y)
	// Output: x = [-1.0000 -1.0000], y = [0.5000]
}
