// Quickstart solves problem 71 of Hock and Schittkowski.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp/model"
)

func main() {
	m := model.New()
	x := m.Vars("x", 4, model.Bounds(1, 5), model.Start(1, 5, 5, 1))
	m.Minimize(x[0].Mul(x[3]).Mul(model.Sum(x[:3]...)).Add(x[2]))
	m.AtLeast("product", model.Prod(x...), 25)
	m.Equal("sphere", model.SumSquares(x...), 40)

	result, err := barrier.Solve(context.Background(), m, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: f = %.4f at x = %.4f\n", result.Status, result.Objective, result.X)
}
