package sparse_test

import (
	"context"
	"fmt"
	"log"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/linalg/sparse"
	"github.com/interior/interior/nlp/model"
)

// A solve with this backend, and a limit of its own on the factor's memory.
func ExampleBackend() {
	m := model.New()
	x := m.Vars("x", 1000)
	m.Minimize(model.SumSquares(x...))
	m.Equal("total", model.Sum(x...), 500)

	result, err := barrier.Solve(context.Background(), m, &barrier.Settings{KKT: sparse.Backend{MaxBytes: 64 << 20}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: x[0] = %.3f\n", result.Status, result.X[0])
	// Output: optimal: x[0] = 0.500
}
