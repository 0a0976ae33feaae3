package cholesky_test

import (
	"context"
	"fmt"
	"log"

	"github.com/interior/interior/linalg"
	"github.com/interior/interior/linalg/cholesky"
)

// Minimize x0^2 - x1^2/2 subject to x0 + 2 x1 = 7. W is indefinite, but positive
// along the line.
func ExampleBackend() {
	ctx := context.Background()
	f, err := cholesky.Backend{}.Analyze(ctx, linalg.Structure{
		W: linalg.Pattern{Rows: 2, Cols: 2, Row: []int32{0, 1}, Col: []int32{0, 1}},
		A: linalg.Pattern{Rows: 1, Cols: 2, Row: []int32{0, 0}, Col: []int32{0, 1}},
	}, 1)
	if err != nil {
		log.Fatal(err)
	}
	inertia, err := f.Factor(ctx, linalg.Matrix{W: []float64{2, -1}, A: []float64{1, 2}})
	if err != nil {
		log.Fatal(err)
	}
	solution := make([]float64, 3)
	if err := f.Solve(ctx, solution, []float64{0, 0, 7}); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\nx = %.3f, y = %.3f\n", inertia, solution[:2], solution[2])
	// Output:
	// {Positive:2 Negative:1 Zero:0}
	// x = [-1.000 4.000], y = 2.000
}
