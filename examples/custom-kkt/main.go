// Custom-kkt solves a problem with a KKT backend of its own.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/interior/interior/barrier"
	"github.com/interior/interior/nlp/model"
)

func main() {
	// The open box of greatest volume that 12 square metres of sheet can make, if it
	// may be at most 1.5 metres wide.
	m := model.New()
	width := m.Var("width", model.Bounds(0, 1.5), model.Start(1))
	length := m.Var("length", model.Lower(0), model.Start(1))
	height := m.Var("height", model.Lower(0), model.Start(1))
	m.Maximize(model.Prod(width, length, height))
	m.AtMost("sheet", width.Mul(length).Add(width.Add(length).Mul(height).Scale(2)), 12)

	result, err := barrier.Solve(context.Background(), m, &barrier.Settings{KKT: Spectral{}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: volume %.4f with sides %.4f\n", result.Status, result.Objective, result.X)
}
