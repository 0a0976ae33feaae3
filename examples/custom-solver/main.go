// Custom-solver drops an inner solver of its own into the barrier loop. The
// solver knows only equality-constrained problems; bounds, inequalities,
// restoration and logs come with the loop.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp"
	"github.com/interior/interior/nlp/model"
)

func main() {
	result, err := solve(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v after %d iterations: f = %.6f at x = %.4f\n", result.Status, result.Iterations, result.Objective, result.X)
}

// solve finds the open box of volume 32 with the least surface and a height of
// at most 1.
func solve(ctx context.Context) (*nlp.Result, error) {
	m := model.New()
	width, depth := m.Var("width", model.Lower(0), model.Start(1)), m.Var("depth", model.Lower(0), model.Start(2))
	height := m.Var("height", model.Bounds(0, 1), model.Start(0.5))
	m.Minimize(width.Mul(depth).Add(width.Add(depth).Mul(height).Scale(2)))
	m.AtLeast("volume", model.Prod(width, depth, height), 32)

	return barrier.Solve(ctx, m, &barrier.Settings{Inner: l1Newton{}})
}
